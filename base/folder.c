#include "base/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/claim.h"

#define OWNED_LIST ".insert-fem-files"

struct Folder {
    char *path; /* where the files go */
    Claim claim;
    GPtrArray *inputs; /* paths */
    GStrv owned;       /* names that earlier runs wrote */
    GHashTable *ours;  /* the same, as a set */
    GPtrArray *names;  /* staged now */
    GPtrArray *staged; /* their paths, until the commit */
};

static char *path_of(const Folder *folder, const char *name) {
    return g_build_filename(folder->path, name, NULL);
}

static char *staged_path(const Folder *folder, guint index) {
    return g_strdup_printf("%s/%u.part", folder->claim.staging, index);
}

static bool is_input(const Folder *folder, const char *path) {
    struct stat a, b;
    for (guint i = 0; i < folder->inputs->len; i++)
        if (stat(path, &a) == 0 && stat(folder->inputs->pdata[i], &b) == 0 &&
            a.st_dev == b.st_dev && a.st_ino == b.st_ino)
            return true;
    return false;
}

void folder_protect(Folder *folder, const char *input) {
    g_ptr_array_add(folder->inputs, g_strdup(input));
}

bool folder_can_replace(const Folder *folder, const char *name, Error *error) {
    g_autofree char *path = path_of(folder, name);
    if (is_input(folder, path))
        return error_input(
            error, "the results would overwrite the input %s; choose another folder with -o", path);
    if (access(path, F_OK) == 0 && !g_hash_table_contains(folder->ours, name))
        return error_input(
            error, "%s was not written by insert-fem; move it, or choose another folder with -o",
            path);
    return true;
}

static void read_owned_list(Folder *folder) {
    g_autofree char *path = path_of(folder, OWNED_LIST), *list = NULL;
    g_hash_table_remove_all(folder->ours);
    g_strfreev(folder->owned);
    folder->owned = g_strsplit(g_file_get_contents(path, &list, NULL, NULL) ? list : "", "\n", -1);
    for (char **name = folder->owned; *name; name++) g_hash_table_add(folder->ours, *name);
}

Folder *folder_open(const char *path, Error *error) {
    g_autoptr(Folder) folder = g_new0(Folder, 1);
    folder->path = g_strdup(path);
    folder->inputs = g_ptr_array_new_with_free_func(g_free);
    folder->ours = g_hash_table_new(g_str_hash, g_str_equal);
    folder->names = g_ptr_array_new_with_free_func(g_free);
    folder->staged = g_ptr_array_new_with_free_func(g_free);
    if (!claim_open(&folder->claim, path, error)) return NULL;
    read_owned_list(folder);
    return g_steal_pointer(&folder);
}

void folder_close(Folder *folder) {
    if (!folder) return;
    claim_clear(&folder->claim);
    g_ptr_array_unref(folder->names);
    g_ptr_array_unref(folder->staged);
    g_hash_table_unref(folder->ours);
    g_strfreev(folder->owned);
    g_free(folder->path);
    g_ptr_array_unref(folder->inputs);
    g_free(folder);
}

const char *folder_scratch(const Folder *folder) {
    return folder->claim.staging;
}

const char *folder_stage(Folder *folder, const char *name) {
    char *path = staged_path(folder, folder->names->len);
    g_ptr_array_add(folder->names, g_strdup(name));
    g_ptr_array_add(folder->staged, path);
    return path;
}

FILE *folder_read_staged(const Folder *folder, const char *name) {
    guint index = 0;
    return g_ptr_array_find_with_equal_func(folder->names, name, g_str_equal, &index)
               ? fopen(folder->staged->pdata[index], "re")
               : NULL;
}

static bool write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    if (!file) return false;
    bool written = fputs(text, file) >= 0;
    return fclose(file) == 0 && written;
}

bool folder_stage_text(Folder *folder, const char *name, const char *text, Error *error) {
    return write_file(folder_stage(folder, name), text) || error_writing(error, name);
}

bool folder_stage_copy(Folder *folder, const char *name, const char *path, Error *error) {
    const char *staged = folder_stage(folder, name);
    if (link(path, staged) == 0) return true;
    g_autofree char *bytes = NULL;
    gsize size = 0;
    return (g_file_get_contents(path, &bytes, &size, NULL) &&
            g_file_set_contents_full(staged, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0666,
                                     NULL)) ||
           error_writing(error, name);
}

static bool write_owned_list(Folder *folder, bool with_older, Error *error) {
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < folder->names->len; i++)
        g_string_append_printf(list, "%s\n", (char *)folder->names->pdata[i]);
    for (char **name = folder->owned; with_older && *name; name++)
        g_string_append_printf(list, "%s\n", *name);
    g_autofree char *raw = g_build_filename(folder->claim.staging, "list.part", NULL);
    g_autofree char *path = path_of(folder, OWNED_LIST);
    return (write_file(raw, list->str) && rename(raw, path) == 0) ||
           error_writing(error, folder->path);
}

/* Once every file is on its way, one wait for the disk serves them all. */
static void start_flush(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file >= 0) sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE), close(file);
}

static bool flush_to_disk(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    bool flushed = file >= 0 && fdatasync(file) == 0;
    if (file >= 0) close(file);
    return flushed;
}

/* By way of the staging directory, so that a run that has lost the turn removes nothing. */
static void remove_older(const Folder *folder) {
    g_autofree char *bin = g_build_filename(folder->claim.staging, "old.part", NULL);
    g_autoptr(GHashTable) current = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < folder->names->len; i++)
        g_hash_table_add(current, folder->names->pdata[i]);
    for (char **name = folder->owned; *name; name++) {
        if (!**name || strstr(*name, "..") || g_hash_table_contains(current, *name)) continue;
        g_autofree char *path = path_of(folder, *name), *parent = g_path_get_dirname(path);
        if (!is_input(folder, path) && !g_file_test(path, G_FILE_TEST_IS_DIR)) rename(path, bin);
        if (strchr(*name, '/')) rmdir(parent);
    }
}

static bool move_into_place(const Folder *folder, Error *error) {
    for (guint i = 0; i < folder->names->len; i++) {
        g_autofree char *path = path_of(folder, folder->names->pdata[i]);
        g_autofree char *parent = g_path_get_dirname(path), *staged = staged_path(folder, i);
        if (g_mkdir_with_parents(parent, 0777) != 0 || rename(staged, path) != 0)
            return error_writing(error, path);
    }
    return true;
}

static bool replace_files(Folder *folder, Error *error) {
    read_owned_list(folder);
    for (guint i = 0; i < folder->names->len; i++)
        if (!folder_can_replace(folder, folder->names->pdata[i], error)) return false;
    if (!write_owned_list(folder, true, error)) return false;
    /* From here on only names change. A stop by the user or the queue waits until they all have. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    bool moved = move_into_place(folder, error);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!moved) return false;
    remove_older(folder);
    return write_owned_list(folder, false, error);
}

/* Neither run's results are lost, and only the one whose results the folder holds succeeds. */
static bool step_aside(Folder *folder, Error *error) {
    g_autofree char *wanted = folder->path;
    folder->path = g_build_filename(wanted, "displaced-XXXXXX", NULL);
    if (!g_mkdtemp_full(folder->path, 0777)) return error_writing(error, wanted);
    return replace_files(folder, error) &&
           error_fail(error,
                      "another run wrote to %s meanwhile, since locks do not work on this disk; "
                      "this run's results are in %s",
                      wanted, folder->path);
}

bool folder_commit(Folder *folder, Error *error) {
    for (guint i = 0; i < folder->names->len; i++) start_flush(folder->staged->pdata[i]);
    for (guint i = 0; i < folder->names->len; i++)
        if (!flush_to_disk(folder->staged->pdata[i]))
            return error_writing(error, folder->names->pdata[i]);

    Turn turn = claim_take_turn(&folder->claim);
    if (turn == TURN_FAILED) return error_writing(error, folder->path);
    if (turn == TURN_LOST) return step_aside(folder, error);
    return replace_files(folder, error) ||
           (access(folder->claim.staging, F_OK) != 0 &&
            error_fail(error, "another run wrote to %s meanwhile, and replaced this run's results",
                       folder->path));
}

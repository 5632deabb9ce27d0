#include "base/claim.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/files.h"

#define LOCK ".insert-fem-lock"
#define TURN ".insert-fem-turn"
#define STAGING ".insert-fem-staging" /* then -HOST-PID-RANDOM, except in release 1.0 */

enum { ABANDONED_AFTER = 30 * 24 * 3600 /* s */ };

/* Only a lock that is held stops the run. */
static bool lock(int *file, const char *path, int flags) {
    *file = open(path, flags | O_CLOEXEC, 0666);
    return *file < 0 || flock(*file, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

/* Whether a run on another host is alive cannot be known, so its files stay for a long time. */
static bool is_abandoned(const char *path, const char *name, const char *host_prefix) {
    if (strcmp(name, STAGING) == 0) return true;
    char *end = NULL;
    gint64 process = g_str_has_prefix(name, host_prefix)
                         ? g_ascii_strtoll(name + strlen(host_prefix), &end, 10)
                         : 0;
    if (process > 0 && strlen(end) == strlen("-XXXXXX"))
        return kill((pid_t)process, 0) != 0 && errno == ESRCH;
    struct stat status;
    return stat(path, &status) == 0 && time(NULL) - status.st_mtime > ABANDONED_AFTER;
}

static bool make_staging(Claim *claim) {
    g_autofree char *prefix = g_strconcat(STAGING "-", g_get_host_name(), "-", NULL);
    g_autoptr(GDir) entries = g_dir_open(claim->folder, 0, NULL);
    for (const char *name = NULL; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(claim->folder, name, NULL);
        if (g_str_has_prefix(name, STAGING) && is_abandoned(path, name, prefix))
            directory_remove(path);
    }
    g_autofree char *path = g_strdup_printf("%s/%s%d-XXXXXX", claim->folder, prefix, (int)getpid());
    if (g_mkdtemp_full(path, 0777)) claim->staging = g_steal_pointer(&path);
    return claim->staging;
}

/* Folders that were copied over each other have several, and every run must pick the same. */
static char *read_turn(const char *folder) {
    g_autofree char *path = g_build_filename(folder, TURN, NULL);
    g_autoptr(GDir) entries = g_dir_open(path, 0, NULL);
    char *first = NULL;
    for (const char *name = NULL; entries && (name = g_dir_read_name(entries));) {
        if (!g_uuid_string_is_valid(name) || (first && strcmp(name, first) > 0)) continue;
        g_free(first);
        first = g_strdup(name);
    }
    return first;
}

bool claim_open(Claim *claim, const char *folder, Error *error) {
    *claim =
        (Claim){.folder = g_strdup(folder), .locks = {-1, -1}, .made = access(folder, F_OK) != 0};
    if (g_mkdir_with_parents(folder, 0777) != 0) return error_writing(error, folder);

    /* NFS and Lustre share only the locks of regular files. Release 1.0 locks the directory. */
    g_autofree char *file = g_build_filename(folder, LOCK, NULL);
    if (!lock(&claim->locks[0], folder, O_RDONLY | O_DIRECTORY) ||
        !lock(&claim->locks[1], file, O_RDWR | O_CREAT | O_NOFOLLOW))
        return error_fail(
            error, "another run is writing to %s; wait for it, or choose another folder with -o",
            folder);
    claim->turn = read_turn(folder);
    return make_staging(claim) || error_writing(error, folder);
}

void claim_clear(Claim *claim) {
    g_autofree char *file = g_build_filename(claim->folder, LOCK, NULL);
    bool unwanted = claim->made && claim->staging;
    if (claim->staging) directory_remove(claim->staging);
    if (unwanted) unlink(file);
    for (int i = 0; i < 2; i++)
        if (claim->locks[i] >= 0) close(claim->locks[i]);
    if (unwanted) rmdir(claim->folder);
    g_free(claim->folder);
    g_free(claim->staging);
    g_free(claim->turn);
}

/* A directory cannot be renamed onto one that holds something. */
static bool create_turn(const Claim *claim, const char *turns, const char *name) {
    g_autofree char *parent = g_build_filename(claim->staging, "turn", NULL),
                    *own = g_build_filename(parent, name, NULL);
    if (g_mkdir_with_parents(own, 0777) == 0 && rename(parent, turns) == 0) return true;
    int cause = errno;
    rmdir(own);
    rmdir(parent);
    errno = cause;
    return false;
}

Turn claim_take_turn(Claim *claim) {
    g_autofree char *name = g_uuid_string_random(),
                    *turns = g_build_filename(claim->folder, TURN, NULL),
                    *seen = g_build_filename(turns, claim->turn, NULL),
                    *own = g_build_filename(turns, name, NULL),
                    *staging = g_build_filename(own, "staged", NULL);
    if (claim->turn ? rename(seen, own) != 0 : !create_turn(claim, turns, name)) {
        bool lost = claim->turn ? errno == ENOENT : errno == ENOTEMPTY || errno == EEXIST;
        if (!lost) return TURN_FAILED;
        /* NFS may repeat a rename whose answer it missed, and report the repeat's failure. */
        if (access(own, F_OK) != 0) return TURN_LOST;
    }
    claim->made = false;

    directory_remove(staging); /* what a run that was killed or overtaken has left */
    if (rename(claim->staging, staging) != 0) return errno == ENOENT ? TURN_LOST : TURN_FAILED;
    g_free(claim->staging);
    claim->staging = g_steal_pointer(&staging);
    return TURN_TAKEN;
}

#include "mesh/imports.h"

#include <sys/stat.h>

#include "mesh/mesher.h"

typedef struct {
    ImportedGeometry *imported;
    Error error;       /* if that is NULL */
    double time_limit; /* s, that it had */
} Import;

static void import_destroy(void *import) {
    imported_destroy(((Import *)import)->imported);
    g_free(import);
}

Imports *imports_create(void) {
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, import_destroy);
}

static char *placement_key(const Placement *placement) {
    struct stat file = {0};
    stat(placement->path, &file); /* the mesher names what is wrong with a file */
    GString *key = g_string_new(placement->path);
    g_string_append_printf(key, " %jd %jd.%ld %a %a %d %d ", (intmax_t)file.st_size,
                           (intmax_t)file.st_mtim.tv_sec, file.st_mtim.tv_nsec, placement->unit,
                           placement->scale, placement->wants_holder, placement->wants_profile);
    for (int i = 0; i < placement->roles.count; i++)
        g_string_append_printf(key, "%d", placement->roles.body[i]);
    for (int i = 0; i < 3; i++)
        g_string_append_printf(key, " %a %a %a", placement->corner[i], placement->edge[i],
                               placement->rake[i]);
    return g_string_free(key, FALSE);
}

const ImportedGeometry *imports_get(Imports *imports, const Placement *placement, double time_limit,
                                    Error *error) {
    g_autofree char *key = placement_key(placement);
    Import *import = g_hash_table_lookup(imports, key);
    if (!import || (!import->imported && time_limit > import->time_limit)) {
        import = g_new0(Import, 1);
        import->imported = mesher_inspect(placement, time_limit, &import->error);
        import->time_limit = time_limit;
        if (import->imported) import->imported->key = g_strdup(key);
        g_hash_table_replace(imports, g_steal_pointer(&key), import);
    }
    if (!import->imported) *error = import->error;
    return import->imported;
}

static gboolean has_failed(void *key, void *import, void *unused) {
    (void)key, (void)unused;
    return !((Import *)import)->imported;
}

void imports_forget_failures(Imports *imports) {
    g_hash_table_foreach_remove(imports, has_failed, NULL);
}

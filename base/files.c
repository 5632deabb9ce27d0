#include "base/files.h"

#include <errno.h>
#include <unistd.h>

bool error_writing(Error *error, const char *path) {
    return error_fail(error, "cannot write %s: %s", path, g_strerror(errno ? errno : EIO));
}

void directory_remove(const char *path) {
    g_autoptr(GDir) directory =
        g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
    for (const char *name = NULL; directory && (name = g_dir_read_name(directory));) {
        g_autofree char *file = g_build_filename(path, name, NULL);
        unlink(file);
    }
    rmdir(path);
}

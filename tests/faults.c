/* Preloaded by the tests, to play a system that misbehaves. FAULT lists the ways:
 *
 *   idle-locks, no-locks   every lock succeeds, or fails
 *   file-locks             only those of regular files work, as between the hosts of NFS
 *   no-spawn               no process can be started
 *   stall                  the process stops itself halfway through moving its results */
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>

#define REAL(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

static bool plays(const char *fault) {
    const char *list = getenv("FAULT");
    return list && strstr(list, fault);
}

int flock(int fd, int operation) {
    struct stat status;
    if (plays("no-locks")) {
        errno = ENOLCK;
        return -1;
    }
    if (plays("idle-locks")) return 0;
    if (plays("file-locks") && fstat(fd, &status) == 0 && !S_ISREG(status.st_mode)) return 0;
    return REAL(flock)(fd, operation);
}

int posix_spawn(pid_t *pid, const char *path, const posix_spawn_file_actions_t *file_actions,
                const posix_spawnattr_t *attrp, char *const argv[], char *const envp[]) {
    return plays("no-spawn") ? EAGAIN
                             : REAL(posix_spawn)(pid, path, file_actions, attrp, argv, envp);
}

int rename(const char *old, const char *new) {
    if (plays("stall") && strstr(old, "/staged/3.part")) raise(SIGSTOP);
    return REAL(rename)(old, new);
}

#include "mesh/mesher.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/helper.h"

#define HANDOVER "INSERT_FEM_MESHER"

/* Gmsh loses some memory with every model, and keeps the heap of a large one. */
enum { MOST_REQUESTS = 200, LARGE_REPLY = 8 << 20 };

static volatile sig_atomic_t process; /* 0 if there is none */
static int channel = -1;              /* our end of its socket; -1 once it is dismissed */
static int requests;
static MesherVersions versions;

void mesher_dismiss(void) {
    if (channel >= 0) close(channel);
    channel = -1;
}

/* Returns its status, as `waitpid` gives it. */
static int end_process(void) {
    int status = 0;
    pid_t ending = process;
    if (!ending) return status;
    kill(ending, SIGKILL);
    while (waitpid(ending, &status, 0) < 0 && errno == EINTR) continue;
    process = 0;
    return status;
}

void mesher_stop(void) {
    end_process();
}

/* A study that is asked to stop finishes its present runs, so the mesher hears no such signal. It
 * ends with its parent instead. Its libraries print, so it has no terminal. Returns an errno. */
static int spawn(char *path, int socket) {
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, socket, MESHER_SOCKET);
    for (int file = STDIN_FILENO; file <= STDERR_FILENO; file++)
        posix_spawn_file_actions_addopen(&files, file, "/dev/null", O_RDWR, 0);

    posix_spawnattr_t attributes;
    sigset_t unheard;
    sigemptyset(&unheard);
    sigaddset(&unheard, SIGINT);
    sigaddset(&unheard, SIGTERM);
    sigaddset(&unheard, SIGUSR1);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &unheard);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

    pid_t child = 0;
    int cause = posix_spawn(&child, path, &files, &attributes, (char *[]){path, NULL}, environ);
    if (!cause) process = child;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return cause;
}

static bool start(Error *error) {
    if (process && waitpid(process, NULL, WNOHANG) != 0) process = 0; /* it ended while idle */
    if (process && channel >= 0) return true;
    mesher_dismiss();
    end_process();
    g_autofree char *path = helper_path("insert-fem-mesher", error);
    if (!path) return false;

    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return error_fail(error, "cannot start %s: %s", path, g_strerror(errno));
    int cause = spawn(path, ends[1]);
    close(ends[1]);
    channel = ends[0];
    requests = 0;
    return !cause || error_fail(error, "cannot start %s: %s", path, g_strerror(cause));
}

void mesher_start(void) {
    Error unused;
    start(&unused);
}

void mesher_bequeath(void) {
    if (!process || channel < 0 || fcntl(channel, F_SETFD, 0) != 0) return;
    g_autofree char *text = g_strdup_printf("%d %d", (int)process, channel);
    g_setenv(HANDOVER, text, TRUE);
}

void mesher_inherit(void) {
    const char *text = g_getenv(HANDOVER);
    if (!text) return;
    char *rest = NULL;
    pid_t child = (pid_t)g_ascii_strtoll(text, &rest, 10);
    if (child > 0 && waitpid(child, NULL, WNOHANG) == 0) {
        process = child;
        channel = (int)g_ascii_strtoll(rest, NULL, 10);
        fcntl(channel, F_SETFD, FD_CLOEXEC);
    }
    g_unsetenv(HANDOVER);
}

/* `file` is the one being read, or NULL for a mesh. */
static bool explain_loss(Delivery delivery, const char *file, double time_limit, Error *error) {
    enum { NOT_LOADED = 127 }; /* the dynamic loader's status */
    int status = end_process();
    const char *task = file ? "read " : "mesh the tool";
    if (delivery == MESSAGE_LATE)
        return error_fail(error, "Gmsh could not %s%s within mesh.time_limit, %g s", task,
                          file ? file : "", time_limit);
    if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_LOADED)
        return error_fail(error, "insert-fem-mesher cannot load Gmsh's libraries; run it by "
                                 "itself to see which is missing");
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)
        return error_fail(error, "Gmsh could not %s%s: it was killed, as for want of memory", task,
                          file ? file : "");
    if (file)
        return error_key(error, "insert.file",
                         "%s is damaged: it crashes the reader; export it again", file);
    return error_fail(error,
                      "Gmsh could not %s: it crashed (%s); a slightly different size or "
                      "mesh.refine often succeeds",
                      task, WIFSIGNALED(status) ? g_strsignal(WTERMSIG(status)) : "no signal");
}

/* Replaces a request by its reply, read as far as the result. */
static bool ask(Wire *wire, const char *file, double time_limit, Error *error) {
    if (!start(error)) return false;
    Delivery delivery = message_send(channel, wire, time_limit);
    if (delivery == MESSAGE_WHOLE) delivery = message_receive(channel, wire, time_limit);
    if (delivery != MESSAGE_WHOLE) return explain_loss(delivery, file, time_limit, error);
    if (++requests == MOST_REQUESTS || wire->bytes->len > LARGE_REPLY) mesher_dismiss();

    Error answer;
    wire_value(wire, answer);
    wire_value(wire, versions);
    if (answer.status != STATUS_OK) *error = answer;
    return answer.status == STATUS_OK;
}

Mesh *mesher_mesh(const Geometry *geometry, const Sizing *sizing, double time_limit, Error *error) {
    g_auto(Wire) wire = wire_create();
    Geometry sent = *geometry;
    wire_request(&wire, REQUEST_MESH);
    wire_geometry(&wire, &sent);
    wire_list(&wire, sizing, sizeof(Seed));
    return ask(&wire, NULL, time_limit, error) ? wire_mesh(&wire, NULL) : NULL;
}

ImportedGeometry *mesher_inspect(const Placement *placement, double time_limit, Error *error) {
    g_auto(Wire) wire = wire_create();
    Placement sent = *placement;
    wire_request(&wire, REQUEST_INSPECT);
    wire_placement(&wire, &sent);
    return ask(&wire, placement->path, time_limit, error) ? wire_imported(&wire, NULL) : NULL;
}

const MesherVersions *mesher_versions(Error *error) {
    const double time_limit = 120; /* s; only its libraries have to load */
    if (*versions.gmsh) return &versions;
    g_auto(Wire) wire = wire_create();
    wire_request(&wire, REQUEST_VERSIONS);
    return ask(&wire, NULL, time_limit, error) ? &versions : NULL;
}

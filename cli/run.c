#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/cli.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "cli/runtime.h"
#include "cli/show.h"
#include "cli/stop.h"
#include "solver/collective.h"
#include "study/run_file.h"

static char *default_folder(const char *case_path) {
    g_autofree char *name = g_path_get_basename(case_path);
    char *ending = strrchr(name, '.');
    if (ending && ending > name) *ending = '\0';
    return g_strconcat(name, ".out", NULL);
}

static bool copy_file(FILE *from, FILE *to) {
    char block[1 << 16];
    for (size_t size = 0; (size = fread(block, 1, sizeof block, from)) > 0;)
        fwrite(block, 1, size, to);
    return !ferror(from) && fflush(to) == 0 && !ferror(to);
}

/* What the options ask to be printed. */
typedef struct {
    FILE *json; /* or NULL */
    bool quiet, all_warnings;
} Printing;

static void print_warnings(const Outcome *outcome, Printing printing) {
    if (printing.quiet) return;
    if (printing.json)
        cli_print_warnings(outcome->overview ? outcome->overview->summary : outcome->result);
    else show_warnings(outcome->account, printing.all_warnings);
}

/* Gives up after 2 s, since the reader may be waiting for standard output. */
static void wait_until_read(int pipe) {
    struct stat status;
    if (fstat(pipe, &status) != 0 || !S_ISFIFO(status.st_mode)) return;
    int unread = 0;
    for (int i = 0; i < 2000 && ioctl(pipe, FIONREAD, &unread) == 0 && unread; i++) g_usleep(1000);
}

/* Open MPI 5 keeps back a rank's unfinished line, and puts it before whatever it next reads from
 * either stream. So under a launcher, standard error is over before standard output begins. */
static int print_outcome(const Outcome *outcome, const char *folder, Printing printing) {
    const Overview *overview = outcome->overview;
    bool launched = runtime_is_launched(), tables = !printing.json && !printing.quiet;
    if (launched) {
        print_warnings(outcome, printing);
        if (overview) show_failures(overview);
        wait_until_read(STDERR_FILENO);
    }
    Error error;
    if (printing.json && !copy_file(outcome->summary, printing.json)) {
        (void)error_writing(&error, "to standard output");
        return cli_fail(&error);
    }
    if (tables) show_answer(outcome->account);
    if (!launched) print_warnings(outcome, printing);
    if (tables) show_details(outcome->account);
    if (tables && overview)
        printf("The results of %d run%s are in %s\n", overview->count,
               overview->count == 1 ? "" : "s", folder);
    else if (tables) printf("Results are in %s\n", folder);
    if (!launched && overview) show_failures(overview);
    return overview && overview->failed ? STATUS_SOME_RUNS_FAILED : STATUS_OK;
}

/* A failure is told before MPI ends, since a launcher that sees another rank's status ends this
 * one. Results are told after it, when the libraries have had their last word. */
static int run_and_print(const Job *job, int count, char **petsc_options, Printing printing) {
    g_auto(Outcome) outcome = {0};
    Error error;
    bool ok = runtime_start(count, petsc_options, &error) && run_file(job, &outcome, &error),
         leads = collective_rank(job->comm) == 0;
    progress_end();
    if (!ok && leads) cli_fail(&error);
    fflush(stdout);
    runtime_stop();
    fflush(stdout);
    if (!ok) return (int)error.status;
    return leads ? print_outcome(&outcome, job->folder, printing) : STATUS_OK;
}

int command_run(int count, char **arguments) {
    int own = 0;
    while (own < count && strcmp(arguments[own], "--") != 0) own++;
    g_autoptr(GArray) settings = options_list();
    Job job = {.comm = MPI_COMM_WORLD,
               .abandon = runtime_abandon,
               .begin_runs = stop_on_any_signal,
               .stop = stop_on_warning()};
    const char *ranks = NULL;
    bool json = false, quiet = false, all_warnings = false;
    const Option options[] = {{"--output", "-o", .value = &job.folder},
                              {"--set", .values = settings},
                              {"--json", .on = &json},
                              {"--quiet", "-q", .on = &quiet},
                              {"--all-warnings", .on = &all_warnings},
                              {"--resume", .on = &job.resume},
                              {"--ranks-per-run", .value = &ranks},
                              {0}};
    Error error;
    if (!options_parse(own, arguments, options, "a case file", &job.case_path, &error))
        return cli_fail(&error);
    gint64 ranks_per_run = 0;
    if (ranks && !g_ascii_string_to_signed(ranks, 10, 1, G_MAXINT, &ranks_per_run, NULL)) {
        (void)error_input(&error, "--ranks-per-run needs a whole number above 0, not \"%s\"",
                          ranks);
        return cli_fail(&error);
    }
    g_autofree char *folder = default_folder(job.case_path);
    if (!job.folder) job.folder = folder;
    job.ranks_per_run = (int)ranks_per_run;
    job.settings = options_listed(settings);
    job.progress = quiet ? NULL : progress_show;
    int extra = MAX(count - own - 1, 0);
    FILE *out = json ? cli_reserve_output(&error) : NULL;
    if (json && !out) return cli_fail(&error);
    int status =
        run_and_print(&job, extra, arguments + count - extra, (Printing){out, quiet, all_warnings});
    if (out) fclose(out);
    return status;
}

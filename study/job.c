#include "study/job.h"

#include "base/toml.h"
#include "study/document.h"
#include "study/schema.h"
#include "study/team.h"

char *job_resolved_text(const Value *document) {
    g_autoptr(Value) resolved = value_copy(document);
    Error unused; /* a study's base may be bad or incomplete where every run overrides it */
    if (schema_check(case_keys, resolved, &unused))
        schema_fill(case_keys, resolved, false, &unused);
    g_autofree char *body = toml_document(resolved);
    return g_strconcat(
        "# The case as insert-fem resolved it; running this file gives the same numbers.\n", body,
        NULL);
}

static void protect_input(Value *name, void *folder) {
    folder_protect(folder, name->text);
}

static bool open_folder(Stage *stage, Error *error) {
    const char *expected[] = {"result.hdf", "summary.json", "case.toml",
                              stage->plan->is_study ? "runs.csv" : NULL, NULL};
    stage->folder = folder_open(stage->job->folder, error);
    if (!stage->folder) return false;
    folder_protect(stage->folder, stage->job->case_path);
    document_each_file(stage->document, protect_input, stage->folder);
    return folder_expect(stage->folder, expected, error);
}

static bool perform(Stage *stage, Outcome *outcome, Error *error) {
    const Job *job = stage->job;
    int ranks = team_size(job->comm), rank = team_rank(job->comm);
    stage->document = document_load(case_keys, job->case_path, job->settings, error);
    stage->plan = stage->document ? plan_create(stage->document, error) : NULL;
    if (!team_agree(job->comm, stage->plan, error)) return false;
    int size = !stage->plan->is_study ? ranks : job->ranks_per_run ? job->ranks_per_run : 1;
    if (job->ranks_per_run > ranks)
        return error_input(error,
                           "--ranks-per-run %d is more than the %d ranks of this job; start it "
                           "with mpirun -n %d or more",
                           job->ranks_per_run, ranks, job->ranks_per_run);
    if (!team_agree(job->comm, rank > 0 || open_folder(stage, error), error)) return false;
    /* Ranks that are left over make a smaller team. */
    stage->team_index = rank / size;
    stage->teams = (ranks + size - 1) / size;
    MPI_Comm team = MPI_COMM_NULL;
    MPI_Comm_split(job->comm, stage->team_index, rank, &team);
    stage->workspace = workspace_create(team, job->abandon);
    bool ok = (stage->plan->is_study ? batch_perform : single_perform)(stage, outcome, error);
    workspace_clear(&stage->workspace);
    MPI_Comm_free(&team);
    return team_agree(job->comm, ok && (rank > 0 || folder_commit(stage->folder, error)), error);
}

bool job_run(const Job *job, Outcome *outcome, Error *error) {
    Stage stage = {.job = job};
    *outcome = (Outcome){0};
    bool ok = perform(&stage, outcome, error);
    if (!ok && stage.document) document_locate(stage.document, error);
    folder_close(stage.folder);
    plan_destroy(stage.plan);
    value_destroy(stage.document);
    return ok;
}

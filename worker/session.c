#include "worker/session.h"

#include "base/toml.h"
#include "input/document.h"
#include "postproc/report/report.h"
#include "simulation/pictures.h"
#include "solver/petsc_options.h"
#include "study/fit/wear_tests.h"
#include "study/run_file.h"
#include "study/run_single.h"
#include "study/software.h"
#include "study/sweep/read_plan.h"
#include "study/sweep/run_order.h"
#include "worker/scratch.h"

/* A shared mesh is prepared as for a long sweep. */
static const Usage shared_usage = {.factorisations = 1, .solves = 10000};

Session session_create(void) {
    Session session = {.cache = system_cache_create(MPI_COMM_SELF, NULL)};
    session.cache.kept = COVERAGE_MESHES;
    return session;
}

void session_clear(Session *session) {
    system_cache_clear(&session->cache);
    coverage_clear(&session->coverage);
}

static void take_field(void *answer, const Field *field) {
    answer_add_field(answer, field);
}

static bool run_into(const char *folder, const WorkerRequest *request, Answer *answer,
                     Error *error) {
    Job job = {.case_path = request->path,
               .folder = folder,
               .document = request->document,
               .comm = MPI_COMM_SELF,
               .take_field = request->wants_field ? take_field : NULL,
               .context = answer};
    g_auto(Outcome) outcome = {0};
    if (!run_file(&job, &outcome, error)) return false;
    if (outcome.overview && outcome.overview->failed) answer->status = STATUS_SOME_RUNS_FAILED;

    g_autofree char *page = NULL;
    if (outcome.report && getdelim(&page, &(size_t){0}, '\0', outcome.report) > 0)
        result_put_text(answer->entries, "report", page);
    answer->summary = g_steal_pointer(&outcome.summary);
    return true;
}

static bool run_with_folder(const WorkerRequest *request, Answer *answer, Error *error) {
    const char *folder = request->output ? request->output : scratch_create(error);
    bool ok = folder && run_into(folder, request, answer, error);
    scratch_remove();
    return ok;
}

/* Solves on a mesh that other cuts share, and returns its sizes. Returns NULL if there is none; the
 * run is then unsolved, or has failed. */
static Sizing *solve_shared(Session *session, const WorkerRequest *request, const Sizing *own,
                            Run **run) {
    SystemCache *cache = &session->cache;
    g_auto(CellSizes) sizes = {.usage = shared_usage};
    if (request->mesh) {
        sizes.sizing = coverage_read_token(request->mesh, own, &(*run)->error);
        if (!sizes.sizing) run_fail(*run);
    } else {
        Sizing *found =
            coverage_find(&session->coverage, request->document, *run, own, cache->imports);
        Error unused;
        if (found) sizes.sizing = g_array_ref(found);
        /* The run's own mesh may still succeed, and if not, its error is the one to tell. */
        if (found && !system_cache_get(cache, (*run)->spec, &sizes, &unused)) return NULL;
    }
    if (sizes.sizing) run_mode_perform(cache, &sizes, run);
    return g_steal_pointer(&sizes.sizing);
}

static void add_repeat(Answer *answer, const WorkerRequest *request, const Sizing *shared) {
    g_autofree char *toml = toml_document(request->document),
                    *token = shared ? coverage_token(shared) : NULL;
    json_t *repeat = result_branch(answer->entries, "repeat");
    result_put_text(repeat, "toml", toml);
    json_object_set_new(repeat, shared ? "mesh" : "exact",
                        shared ? json_string(token) : json_true());
}

static bool run_in_memory(Session *session, const WorkerRequest *request, Plan *plan,
                          Answer *answer, Error *error) {
    SystemCache *cache = &session->cache;
    if (!wear_tests_apply(cache, plan, error)) return false;
    g_autoptr(Run) run = plan_run(plan, 0, cache->imports);
    if (!run->ok) {
        *error = run->error;
        return false;
    }
    bool plain = run_mode_is_plain(run->spec),
         reports = request->wants_report || (!plain && run->spec->output.report);
    g_autofree char *resolved = reports ? run_single_resolved(request->document, run) : NULL;
    g_auto(CellSizes) own = cell_sizes_create();
    own.usage.solves = run_mode_add_sizes(run, cache->imports, &own);
    g_autoptr(GArray) shared =
        plain && !request->exact ? solve_shared(session, request, own.sizing, &run) : NULL;
    if (!shared) run_mode_perform(cache, &own, &run);
    if (!run->ok) {
        *error = run->error;
        return false;
    }

    warnings_merge(run->warnings, plan->warnings);
    petsc_options_warn_unused(&single_rank, run->warnings);
    software_record(run->result);
    result_put_warnings(run->result, run->warnings);
    json_object_set(answer->entries, "result", run->result);
    if (reports) {
        pictures_add(run, PICTURES_ALL);
        g_autofree char *page =
            report_text(run->result, run->spec->document, run->warnings, resolved);
        result_put_text(answer->entries, "report", page);
    }
    json_object_del(run->result, ROW_PICTURES);
    if (request->wants_field) answer_add_field(answer, (Field[]){run_field(run)});
    if (request->wants_repeat) add_repeat(answer, request, shared);
    return true;
}

bool session_run(Session *session, const WorkerRequest *request, Answer *answer, Error *error) {
    system_cache_tidy(&session->cache);
    g_autoptr(Plan) plan = plan_create(request->document, error);
    if (plan && plan->is_study && request->wants_field)
        return error_input(error, "a study has no one field; run one of its cases, or set "
                                  "output.fields and ask for an output folder");
    bool in_memory = plan && !plan->is_study && !request->output;
    bool ok = plan && (in_memory ? run_in_memory(session, request, plan, answer, error)
                                 : run_with_folder(request, answer, error));
    if (!ok) document_locate(request->document, error);
    else if (request->wants_repeat && !in_memory && !plan->is_study)
        add_repeat(answer, request, NULL);
    return ok;
}

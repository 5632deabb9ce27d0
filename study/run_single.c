#include "study/run_single.h"
#include "base/events.h"
#include "input/resolved.h"
#include "mesh/export.h"
#include "postproc/files/collect.h"
#include "postproc/files/view.h"
#include "postproc/report/report.h"
#include "simulation/pictures.h"
#include "solver/petsc_options.h"
#include "study/fit/wear_tests.h"
#include "study/software.h"
#include "study/sweep/run_order.h"

typedef struct {
    Folder *folder;
    json_t *files;
} Frames;

static bool take_frame(void *context, int frame, double time, const Field *field, Error *error) {
    Frames *frames = context;
    g_autofree char *name = g_strdup_printf("frames/frame-%04d.hdf", frame + 1);
    json_array_append_new(frames->files, json_pack("{sssf}", "name", name, "time", time));
    return field_write(folder_stage(frames->folder, name), name, NULL, field, error);
}

static bool write_series(const Frames *frames, Error *error) {
    if (!json_array_size(frames->files)) return true;
    g_autoptr(json_t) series =
        json_pack("{sssO}", "file-series-version", "1.0", "files", frames->files);
    g_autofree char *text = json_dumps(series, JSON_INDENT(1) | RESULT_JSON_FLAGS);
    return folder_stage_text(frames->folder, "frames.hdf.series", text, error);
}

static bool write_results(JobState *state, Run *run, const char *resolved, Error *error) {
    LOG_EVENT(EVENT_WRITE);
    Folder *folder = state->folder;
    Field field = run_field(run);
    if (state->job->take_field) state->job->take_field(state->job->context, &field);
    result_put_warnings(run->result, run->warnings);
    if (run->spec->output.report) {
        pictures_add(run, PICTURES_ALL);
        if (!report_run(folder, run->result, run->spec->document, run->warnings, resolved, error))
            return false;
    }
    json_object_del(run->result, ROW_PICTURES);
    if (run->spec->output.mesh &&
        !mesh_export(field.coated, &run->spec->geometry, folder_stage(folder, "mesh.msh"), error))
        return false;
    return folder_stage_text(folder, "case.toml", resolved, error) && view_stage(folder, error) &&
           collect_run(folder, run->result, &field, error);
}

/* Dimensions that follow from a code are written out, unless a search may change their cause. */
char *run_single_resolved(const Value *document, const Run *run) {
    return resolved_text(value_get(document, "optimize") ? document : run->spec->document,
                         run->spec->cut.mechanics);
}

bool run_single(JobState *state, Outcome *outcome, Error *error) {
    SystemCache *cache = &state->cache;
    if (!wear_tests_apply(cache, state->plan, error)) return false;
    g_autoptr(Run) run = plan_run(state->plan, 0, cache->imports);
    g_auto(CellSizes) sizes = cell_sizes_create();
    g_autoptr(json_t) files = json_array();
    Frames frames = {state->folder, files};
    if (!run->ok) {
        *error = run->error;
        return false;
    }
    g_autofree char *resolved = run_single_resolved(state->document, run);
    sizes.usage.solves = run_mode_add_sizes(run, cache->imports, &sizes);
    cache->one_mesh = run_mode_is_plain(run->spec);
    cache->take_frame = take_frame;
    cache->context = &frames;
    run_mode_perform(cache, &sizes, &run);
    if (!run->ok) {
        *error = run->error;
        return false;
    }
    warnings_merge(run->warnings, state->plan->warnings);
    petsc_options_warn_unused(&state->ranks, run->warnings);
    if (!state->folder) return true;
    software_record(run->result);
    outcome->result = json_incref(run->result);
    outcome->account = account_of_run(run->result, run->spec->document, run->warnings, false);
    return write_series(&frames, error) && write_results(state, run, resolved, error);
}

#include "simulation/run.h"

#include <string.h>

#include "input/document.h"

static Run *run_start(void) {
    Run *run = g_new0(Run, 1);
    run->warnings = warnings_create();
    run->wear_life = NAN;
    run->result = json_pack("{si}", "format", RESULT_FORMAT);
    return run;
}

Run *run_failed(const Error *error) {
    Run *run = run_start();
    run->error = *error;
    return run;
}

/* A cut that the insert cannot make may come of a file that was misread. */
static void add_file_notes(Run *run) {
    const ImportedGeometry *imported = run->spec ? run->spec->geometry.imported : NULL;
    Error *error = &run->error;
    if (!imported || !*imported->notes ||
        !(g_str_has_prefix(error->key, "cut.") || g_str_has_prefix(error->key, "insert")))
        return;
    g_autofree char *notes = g_strndup(imported->notes, strcspn(imported->notes, "\n"));
    error_append(error, "; note that %s", notes);
}

bool run_fail(Run *run) {
    add_file_notes(run);
    if (run->spec) document_locate(run->spec->document, &run->error);
    return run->ok = false;
}

static Run *model_cut(Run *run) {
    run->ok = run->spec && cut_model_find(run->spec, &run->cut_model, run->warnings, &run->error);
    if (!run->ok) {
        run_fail(run);
        return run;
    }

    if (run->spec->title) result_put_text(run->result, "title", run->spec->title);
    cut_model_report(run->spec, &run->cut_model, run->result);
    run->process = process_results_find(run->spec, &run->cut_model, run->warnings);
    process_results_report(&run->process, run->result);
    return run;
}

Run *run_create(Value *document, Imports *imports) {
    return run_create_perturbed(document, (Perturbation){0}, imports);
}

Run *run_rubbing_like(Case *spec, const Case *other) {
    Run *run = run_start();
    run->spec = case_rubbing_like(spec, other);
    return model_cut(run);
}

Run *run_create_perturbed(Value *document, Perturbation perturbation, Imports *imports) {
    Run *run = run_start();
    run->spec = case_create(document, perturbation, imports, run->warnings, &run->error);
    return model_cut(run);
}

Run *run_with_change(Case *spec, CutChange change) {
    Run *run = run_start();
    run->spec = case_with_change(spec, change, &run->error);
    warnings_merge(run->warnings, spec->warnings);
    return model_cut(run);
}

void run_drop_field(Run *run) {
    contacts_clear(&run->contacts);
    for (; run->gauge_count > 0; run->gauge_count--)
        gauge_clear(&run->gauges[run->gauge_count - 1]);
    g_clear_pointer(&run->gauges, g_free);
    g_clear_pointer(&run->rise, g_free);
    g_clear_pointer(&run->hottest.rise, g_free);
    g_clear_pointer(&run->materials, g_free);
    g_clear_pointer(&run->wear, g_free);
    stress_fields_clear(&run->stress);
    run->cached = NULL;
}

void run_destroy(Run *run) {
    if (!run) return;
    run_drop_field(run);
    temperatures_clear(&run->temperatures);
    cut_model_clear(&run->cut_model);
    case_destroy(run->spec);
    value_destroy(run->source);
    json_decref(run->result);
    json_decref(run->surface);
    json_decref(run->conduction);
    warnings_destroy(run->warnings);
    g_free(run);
}

Field run_field(const Run *run) {
    return (Field){run->cached->system->coated,
                   run->cached->system->physics,
                   run->rise,
                   run->materials,
                   run->stress,
                   run->wear};
}

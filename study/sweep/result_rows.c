#include "study/sweep/result_rows.h"

#include <string.h>

#include "input/document.h"
#include "postproc/files/overview.h"
#include "study/measurements/misfit.h"
#include "study/sweep/earlier_rows.h"
#include "study/uncertainty/compare_variants.h"
#include "study/uncertainty/run_effects.h"

/* Of a curve's rise; an estimate of what noise and steps cannot explain. */
#define POOR_MATCH 0.05

static void compare_curve(const Condition *condition, const double *predicted, const Case *spec,
                          json_t *result, json_t *comparison, Warnings *warnings) {
    json_t *curve = result_branch(result, "curve");
    double rise = 0, rms = misfit_rms(condition, predicted), start = spec->time.start;
    for (int i = 0; i < misfit_size(condition); i++) {
        const Sample *sample = SAMPLE(condition->curve, i);
        g_autoptr(json_t) row = json_pack("{sfsfsf}", "time", sample->time, "measured",
                                          sample->value, "predicted", predicted[i]);
        series_append(curve, (size_t)i, row);
        rise = fmax(rise, fabs(sample->value - spec->cooling.ambient));
    }
    result_put(comparison, "rms_error", rms);
    result_put(comparison, "start", isnan(start) ? condition->start : start);
    if (rms > POOR_MATCH * rise)
        warn_measured(warnings, WARNING_WEAK_FIT, condition->name, rms,
                      "the curve of %s misses its log by %.3g K rms; besides the heat, check the "
                      "probe's place, time.start, and time.in_cut if the log outlasts the cut",
                      condition->name, rms);
}

static json_t *describe_readings(const Condition *condition) {
    json_t *comparison = json_pack("{sssf}", "name", condition->name, "measured", condition->mean);
    if (condition->count > 1 && !condition->curve)
        result_put(comparison, "s", sqrt(condition->squares / (condition->count - 1)));
    json_object_set_new(comparison, "n", json_integer(condition->count));
    return comparison;
}

static bool compare(const Condition *condition, const Case *spec, json_t *result,
                    json_t *comparison, Warnings *warnings, Error *error) {
    int size = misfit_size(condition);
    g_autofree double *predicted = g_new(double, size);
    if (!misfit_predict(condition, result, spec->time.start, predicted, error)) {
        document_locate(spec->document, error);
        return false;
    }
    double excess = 0;
    for (int i = 0; i < size; i++) excess += (predicted[i] - misfit_reading(condition, i)) / size;
    result_put(comparison, "predicted", condition->curve ? condition->mean + excess : *predicted);
    result_put(comparison, "error_percent", misfit_percent(condition, predicted));
    if (condition->curve) compare_curve(condition, predicted, spec, result, comparison, warnings);
    return true;
}

/* A warning that names the workpiece is about it too, even if its name is only a number. It goes on
 * a second line of the subject. */
static json_t *note_warnings(const Case *spec, const Warnings *warnings) {
    const char *work = spec ? spec->cut.workpiece.name : NULL;
    json_t *notes = json_array();
    for (guint i = 0; i < warnings->len; i++) {
        const Warning *warning = warnings_at(warnings, i);
        g_autofree char *subject = g_strconcat(
            warning->subject, work && strstr(warning->sentence, work) ? "\n" : NULL, work, NULL);
        json_array_append_new(notes, json_pack("[ss?o?]", warning_kind_name(warning->kind),
                                               g_utf8_validate(subject, -1, NULL) ? subject : NULL,
                                               json_real(warning->worst)));
    }
    return notes;
}

json_t *result_row(const Plan *plan, int index, const Analysis *analysis) {
    const Run *run = analysis_shown(analysis);
    Error error;
    bool ok = analysis_succeeded(analysis, &error);
    g_autoptr(json_t) result = ok ? analysis_result(analysis) : NULL, comparison = NULL;
    g_autoptr(Warnings) warnings = analysis_warnings(analysis);
    if (plan->conditions) {
        const Condition *condition = &g_array_index(plan->conditions, Condition, index);
        comparison = describe_readings(condition);
        if (ok && !compare(condition, run->spec, result, comparison, warnings, &error))
            ok = !run->solution;
    }

    json_t *row = plan_labels(plan, index);
    result_put_text(row, "status", ok ? "ok" : "failed");
    if (!ok) result_put_text(row, "error", error.message);
    if (comparison) json_object_set(row, "comparison", comparison);
    if (ok) json_object_update(row, result);
    json_object_del(row, "title");
    result_put_warnings(row, warnings);
    if (warnings->len) json_object_set_new(row, ROW_NOTES, note_warnings(run->spec, warnings));
    if (ok && analysis->bars && plan->variants->count > 1)
        compare_variants_store(analysis->bars, row);
    if (ok && plan_compares_tools(plan))
        run_effects_store(run, analysis->bars ? analysis->bars->surface : NULL, row);
    return row;
}

typedef struct {
    const json_t *baseline;
    json_t *change, *percent;
} Difference;

static void add_change(void *context, const char *path, json_t *leaf) {
    const Difference *difference = context;
    const char *own = g_str_has_prefix(path, TIME_HIGHEST) ? path + strlen(TIME_HIGHEST) : path;
    bool temperature = (g_str_has_prefix(own, "zones.") &&
                        (g_str_has_suffix(path, ".mean") || g_str_has_suffix(path, ".max"))) ||
                       (g_str_has_prefix(own, "probes.") && g_str_has_suffix(path, ".temperature"));
    double before = temperature ? result_number(difference->baseline, path) : NAN;
    if (isnan(before)) return;
    result_set(difference->change, path, json_real(json_number_value(leaf) - before));
    if (before != 0)
        result_set(difference->percent, path,
                   json_real(100 * (json_number_value(leaf) - before) / fabs(before)));
}

/* In minutes, tested or estimated. */
static double life_of(const json_t *wear) {
    return fmax(result_number(wear, "life"), result_number(wear, "estimated_life"));
}

static void compare_evolving(json_t *row, const json_t *baseline) {
    json_t *wear = json_object_get(row, "wear");
    double ratio = life_of(wear) / life_of(json_object_get(baseline, "wear"));
    result_put(wear, "life_ratio", ratio);
    if (!json_object_get(row, ROW_EFFECTS) || !json_object_get(baseline, ROW_EFFECTS)) return;
    g_autoptr(InputEffects) own = input_effects_load(json_object_get(row, ROW_EFFECTS)),
                            other = input_effects_load(json_object_get(baseline, ROW_EFFECTS));
    double mesh = row == baseline ? 0 : MESH_SHARE_OF_WEAR;
    result_put(wear, "life_ratio_low",
               ratio / exp(mesh + input_effects_life_spread(own, other, NULL)));
    result_put(wear, "life_ratio_high",
               ratio * exp(mesh + input_effects_life_spread(other, own, NULL)));
}

static void compare_wear(json_t *row, const json_t *baseline_row) {
    json_t *wear = json_object_get(row, "wear");
    const json_t *baseline = json_object_get(baseline_row, "wear");
    if (!wear || !baseline) return;
    int evolving = !!json_object_get(wear, "ended_by") + !!json_object_get(baseline, "ended_by");
    const char *life = json_object_get(wear, "life") && json_object_get(baseline, "life")
                           ? "life"
                           : "relative_life";
    /* Relative properties mean nothing across two activations, or two models. */
    bool alike = result_number(wear, "activation") == result_number(baseline, "activation");
    if (evolving == 2) compare_evolving(row, baseline_row);
    else if ((alike && !evolving) || strcmp(life, "life") == 0)
        result_put(wear, "life_ratio", result_number(wear, life) / result_number(baseline, life));
    if (alike)
        result_put(wear, "rate_ratio",
                   result_number(wear, "relative_rate") / result_number(baseline, "relative_rate"));
}

static json_t *read_against_baseline(const ResultRows *rows, int index, Error *error) {
    g_autoptr(json_t) row = checkpoint_read(rows->checkpoint, index, error);
    earlier_row_migrate(rows->plan, index, rows->imports, row);
    int first = plan_baseline(rows->plan, index);
    if (!row || first < 0) return g_steal_pointer(&row);
    g_autoptr(json_t) baseline = first == index ? json_incref(row)
                                                : checkpoint_read(rows->checkpoint, first, error),
                      change = json_object(), percent = json_object();
    if (!baseline) return NULL;
    result_walk(row, '.', add_change, &(Difference){baseline, change, percent});
    if (json_object_size(change)) json_object_set(row, "change", change);
    if (json_object_size(change)) json_object_set(row, "change_percent", percent);
    if (first != index) compare_variants(row, baseline);
    compare_wear(row, baseline);
    json_t *optimum = json_object_get(row, "optimum");
    if (optimum)
        result_put(optimum, "productivity_gain",
                   result_number(optimum, "productivity") /
                       result_number(baseline, "optimum.productivity"));
    if (optimum)
        result_put(optimum, "cost_gain",
                   result_number(baseline, "optimum.cost") / result_number(optimum, "cost"));
    return g_steal_pointer(&row);
}

json_t *result_rows_read(const ResultRows *rows, int index, Error *error) {
    json_t *row = read_against_baseline(rows, index, error);
    compare_variants_forget(row);
    return row;
}

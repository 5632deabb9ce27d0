#include "study/optimize/objective.h"

#include "input/document.h"
#include "simulation/contour.h"
#include "simulation/solve_cut.h"
#include "study/uncertainty/error_bars.h"

Run *objective_run(const Goal *goal, const Value *document, const double *x, Imports *imports) {
    g_autoptr(Value) copy = value_copy(document);
    Error error;
    for (int i = 0; i < goal->variable_count; i++)
        if (!document_set_number(copy, goal->variables[i].key,
                                 variable_value(&goal->variables[i], x[i]), &error))
            return run_failed(&error);
    return run_create(g_steal_pointer(&copy), imports);
}

Run *objective_trial(const Objective *objective, const double *x) {
    Run *whole = objective_run(objective->goal, objective->document, x, objective->cache->imports);
    if (!objective->station || !whole->spec) return whole;
    CutChange here = *objective->station;
    if (value_get(objective->goal->varied, "cut.speed")) here.speed_factor = 1;
    if (value_get(objective->goal->varied, "cut.feed")) here.axial_share = 1;
    Run *run = run_with_change(whole->spec, here);
    run_destroy(whole);
    return run;
}

/* Totals over the cuts of a trial, each weighted by the volume that it removes. */
typedef struct {
    double volume, minutes, money;
    double objective; /* the worst, as something to minimise */
} Totals;

static bool look_up(const Run *whole, const Run *run, const char *name, Origin origin,
                    double *value, Error *error) {
    *value = result_number(run->result, name);
    const Value *input = value_find(whole->spec->document, name);
    if (isnan(*value) && input && input->type == VALUE_NUMBER) *value = input->number;
    if (!isnan(*value)) return true;
    g_autofree char *key =
        g_strconcat(g_str_has_suffix(name, ".cost") ? "process.life" : name, "_missing", NULL);
    const char *reason = result_text(run->result, key);
    return error_at(error, &(Value){.origin = origin},
                    "[optimize] needs %s, but this case has no such number%s%s", name,
                    *reason ? ": " : "", reason);
}

static bool add_cut(const Objective *objective, const Run *whole, const Run *run, double volume,
                    Totals *totals, Trial *trial, Error *error) {
    const Goal *goal = objective->goal;
    double value = 0;
    for (int i = 0; i < goal->limit_count; i++) {
        if (!look_up(whole, run, goal->limits[i].name, goal->limits[i].origin, &value, error))
            return false;
        trial->excess[i] = fmax(trial->excess[i], limit_excess(&goal->limits[i], value));
    }
    const char *name = goal->objective                   ? goal->objective->text
                       : goal->kind == GOAL_PRODUCTIVITY ? "process.removal_rate"
                                                         : "process.cost";
    if (!look_up(whole, run, name,
                 goal->objective ? goal->objective->origin
                                 : value_origin(whole->spec->document, "optimize.goal"),
                 &value, error))
        return false;
    totals->objective = fmax(totals->objective, goal->kind == GOAL_MAXIMIZE ? -value : value);
    totals->volume += volume;
    totals->minutes += volume / run->process.removal_rate.value;
    totals->money += volume * run->process.cost;
    return true;
}

/* A cut that the model refuses is a point to stay away from; a failed solve ends the search. */
static bool note_refusal(Objective *objective, const Run *run, Trial *trial, Error *error) {
    trial->valid = false;
    objective->refusal = *error = run->error;
    return run->error.status == STATUS_BAD_INPUT;
}

static bool add_contour(Objective *objective, const Run *whole, Totals *totals, Trial *trial,
                        Error *error) {
    g_autoptr(GArray) stations = contour_stations(whole, error);
    if (!stations) return false;
    if (objective->goal->needs_field)
        contour_solve_stations(objective->cache, objective->sizes, stations);
    for (guint i = 0; i < stations->len; i++) {
        const Station *station = &g_array_index(stations, Station, i);
        if (!station->reachable) continue;
        if (!station->run->ok) return note_refusal(objective, station->run, trial, error);
        if (!add_cut(objective, whole, station->run, station->path * station->point.diameter,
                     totals, trial, error))
            return false;
    }
    return totals->volume > 0 ||
           error_key(error, "contour", "the tool reaches no station of the contour");
}

static double scaled_objective(Objective *objective, const Totals *totals) {
    GoalKind kind = objective->goal->kind;
    objective->productivity = totals->volume / totals->minutes;
    objective->cost = totals->money / totals->volume;
    if (kind == GOAL_MINIMIZE || kind == GOAL_MAXIMIZE) {
        objective->value = kind == GOAL_MINIMIZE ? totals->objective : -totals->objective;
        /* Like a logarithm for large values, but defined for any sign. */
        if (objective->scale == 0)
            objective->scale = totals->objective != 0 ? 0.01 * fabs(totals->objective) : 1;
        return asinh(totals->objective / objective->scale);
    }
    objective->value = kind == GOAL_PRODUCTIVITY ? objective->productivity
                       : kind == GOAL_COST       ? objective->cost
                                                 : objective->cost / objective->productivity;
    return kind == GOAL_PRODUCTIVITY ? -log(objective->value) : log(objective->value);
}

static bool evaluate(Objective *objective, Trial *trial, Error *error) {
    g_autoptr(Run) run = objective_trial(objective, trial->x);
    if (!run->ok) return note_refusal(objective, run, trial, error);
    bool along = run->spec->contour.present;
    if (!along && objective->goal->needs_field) solve_cut(objective->cache, objective->sizes, run);
    if (!along && objective->goal->needs_bands)
        error_bars_add(objective->cache, objective->sizes, run);
    if (!run->ok) return note_refusal(objective, run, trial, error);
    Totals totals = {.objective = -INFINITY};
    trial->valid = true;
    for (int i = 0; i < objective->goal->limit_count; i++) trial->excess[i] = -INFINITY;
    if (!(along ? add_contour(objective, run, &totals, trial, error)
                : add_cut(objective, run, run, 1, &totals, trial, error)))
        return false;
    if (trial->valid) trial->objective = scaled_objective(objective, &totals);
    return true;
}

bool objective_evaluate(void *context, Trial *trial, Error *error) {
    Objective *objective = context;
    objective->cache->skips_stress = !objective->goal->needs_stress;
    bool ok = evaluate(objective, trial, error);
    objective->cache->skips_stress = false;
    return ok;
}

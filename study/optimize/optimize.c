#include "study/optimize/optimize.h"

#include <string.h>

#include "input/document.h"
#include "input/mechanics.h"
#include "input/schema.h"
#include "postproc/files/overview.h"
#include "simulation/check_limits.h"
#include "simulation/contour.h"
#include "simulation/solve_cut.h"
#include "simulation/steady_run.h"
#include "study/optimize/limits_map.h"

bool optimize_prepare(Value *document, Error *error) {
    g_auto(Goal) goal = {0};
    if (!schema_check(case_keys, document, error) || !goal_read(document, &goal, error))
        return false;
    for (const Variable *variable = goal.variables; variable < goal.variables + goal.variable_count;
         variable++)
        if (!value_find(document, variable->key) &&
            !document_set_number(document, variable->key, variable_value(variable, 0.5), error))
            return false;
    return true;
}

/* A predicted chip's forces are settled only by the solve, so its `process` needs the field too.
 * So does a life from wear. */
static bool read_goal(const Run *run, Goal *goal, Error *error) {
    if (!goal_read(run->source, goal, error)) return false;
    goal->needs_field |=
        run->cut_model.prediction || process_results_await_wear(run->spec, &run->cut_model);
    return true;
}

double optimize_add_sizes(const Run *run, Imports *imports, CellSizes *sizes) {
    enum { LEVELS = 5 };
    g_auto(Goal) goal = {0};
    Error unused;
    double stations = 1;
    if (!read_goal(run, &goal, &unused)) return 1;
    /* The first variable runs against all the others together: for two, that is the whole box. */
    for (int point = 0; point < (goal.variable_count > 1 ? LEVELS * LEVELS : LEVELS); point++) {
        double x[SEARCH_VARIABLES];
        for (int i = 0; i < goal.variable_count; i++)
            x[i] = (i ? point / LEVELS : point % LEVELS) /
                   (LEVELS - 1.0); // NOLINT(bugprone-integer-division)
        g_autoptr(Run) sample = objective_run(&goal, run->source, x, imports);
        if (sample->ok && sample->spec->contour.present)
            stations = contour_add_sizes(sample, sizes);
        else if (sample->ok) cell_sizes_add(sizes, sample->spec, &sample->cut_model);
    }
    return goal.needs_field && goal_varies_regime(&goal) ? 40 * stations : stations;
}

/* Fails, naming the limits in conflict, if nothing is feasible. `map` may be NULL. */
static bool find_best(Objective *objective, const double *start, Trial *best, int *evaluations,
                      json_t **map, Error *error) {
    const Goal *goal = objective->goal;
    g_autoptr(GArray) trials = g_array_new(FALSE, FALSE, sizeof(Trial));
    /* A new mesh moves a temperature by about 0.1%, so there is no use in seeking it more finely.
     */
    double precision = !goal->needs_field ? 1e-7 : goal_varies_regime(goal) ? 1e-5 : 2e-3;
    if (!search_run(&(Search){goal->variable_count, goal->limit_count, objective_evaluate,
                              objective, precision, start},
                    trials, best, error))
        return false;
    *evaluations += (int)trials->len;
    if (!best->valid) {
        *error = objective->refusal;
        return false;
    }
    double excess = trial_worst_excess(best, goal->limit_count);
    if (excess <= 0 && map) *map = limits_map(*objective, trials, best);
    if (excess <= 0) return true;
    g_auto(GStrv) binding = goal_binding(goal, best);
    g_autofree char *list = g_strjoinv(", ", binding);
    return error_fail(
        error,
        "nothing is feasible, since these limits conflict: %s; the nearest choice misses by %.2g%%",
        list, 100 * expm1(excess));
}

static json_t *binding_list(const Goal *goal, const Trial *trial) {
    g_auto(GStrv) binding = goal_binding(goal, trial);
    json_t *list = json_array();
    for (char **text = binding; *text; text++) json_array_append_new(list, json_string(*text));
    return list;
}

/* The best speed and feed at one station by itself. Returns the minutes that it then takes. */
static double schedule_station(const Objective *whole, const Station *station, Trial *best,
                               json_t **row, int *evaluations, bool *melts) {
    Objective local = *whole;
    Error error;
    Trial start = *best;
    local.station = &station->change;
    g_autoptr(Run) run = find_best(&local, start.x, best, evaluations, NULL, &error)
                             ? objective_trial(&local, best->x)
                             : run_failed(&error);
    runs_solve(local.cache, local.sizes, &run, 1);
    *row = station_row(station, run);
    if (!run->ok) return NAN;
    *melts |= run->invalid;
    g_auto(GStrv) binding = goal_binding(local.goal, best);
    g_autofree char *list = g_strjoinv(", ", binding);
    result_put_text(*row, "binding", list);
    return station_time(station, run);
}

static json_t *make_schedule(const Objective *objective, const Run *constant, Trial best,
                             double *minutes, int *evaluations, bool *melts) {
    Error unused;
    g_autoptr(GArray) stations = contour_stations(constant, &unused);
    json_t *schedule = json_object();
    for (guint i = 0; stations && i < stations->len; i++) {
        const Station *station = &g_array_index(stations, Station, i);
        g_autoptr(json_t) row = station->reachable ? NULL : station_row(station, NULL);
        if (station->reachable)
            *minutes += schedule_station(objective, station, &best, &row, evaluations, melts);
        series_append(schedule, i, row);
    }
    return schedule;
}

static json_t *describe(const Objective *objective, const Trial *best) {
    const Goal *goal = objective->goal;
    json_t *optimum = json_object(), *values = result_branch(optimum, "values");
    for (int i = 0; i < goal->variable_count; i++)
        result_put(values, goal->variables[i].key, variable_value(&goal->variables[i], best->x[i]));
    result_put(optimum, "objective", objective->value);
    result_put(optimum, "productivity", objective->productivity);
    result_put(optimum, "cost", objective->cost);
    json_object_set_new(optimum, "binding", binding_list(goal, best));
    return optimum;
}

/* The solved run at the optimum; NULL, having filled the error of `start`, if there is none.
 * Sets `melts` if it, or its schedule, passes the melting point. */
static Run *solve_optimum(SystemCache *cache, const CellSizes *sizes, Run *start, const Goal *goal,
                          bool *melts) {
    Objective objective = {.cache = cache, .sizes = sizes, .goal = goal, .document = start->source};
    Trial best;
    int evaluations = 0;
    g_autoptr(json_t) chart = NULL;
    cache->searching = true;
    bool found = find_best(&objective, NULL, &best, &evaluations,
                           start->spec->output.report ? &chart : NULL, &start->error) &&
                 objective_evaluate(&objective, &best, &start->error);
    cache->searching = false;
    if (!found) return NULL;

    Run *run = objective_run(goal, objective.document, best.x, cache->imports);
    g_autoptr(json_t) optimum = describe(&objective, &best);
    bool along = value_get(objective.document, "contour");
    double minutes = 0;
    g_autoptr(json_t) schedule =
        along && !goal->objective && goal_varies_regime(goal)
            ? make_schedule(&objective, run, best, &minutes, &evaluations, melts)
            : NULL;
    if (along) contour_solve(cache, sizes, &run);
    else solve_cut(cache, sizes, run);
    for (int i = 0; i < goal->variable_count; i++)
        if (g_strv_contains(mechanics_regime_keys, goal->variables[i].key))
            mechanics_warn_of_held(objective.document, "the search", run->warnings);
    *melts |= run->invalid;
    json_t *result = run->result;
    json_object_set_new(optimum, "evaluations", json_integer(evaluations));
    json_object_set(result, "optimum", optimum);
    if (chart) json_object_set(result_branch(result, ROW_PICTURES), "limits", chart);
    if (!schedule) return run;
    double constant = run->contour_minutes;
    json_object_set(result, "schedule", schedule);
    result_put(optimum, "schedule_time", minutes);
    result_put(optimum, "time_saved", constant - minutes);
    result_put(optimum, "time_saved_percent", 100 * (1 - minutes / constant));
    return run;
}

/* Melting is rarely near, and as a limit it needs the field of every trial. So it is added only
 * when the optimum without it melts. */
void optimize_solve(SystemCache *cache, const CellSizes *sizes, Run **run) {
    Run *start = *run;
    g_auto(Goal) goal = {0};
    bool melts = false;
    Run *best = read_goal(start, &goal, &start->error)
                    ? solve_optimum(cache, sizes, start, &goal, &melts)
                    : NULL;
    if (best && best->ok && melts) {
        run_destroy(best);
        goal_forbid_melting(&goal, melting_point_of(start->spec));
        best = solve_optimum(cache, sizes, start, &goal, &melts);
    }
    if (!best) return (void)run_fail(start);
    run_destroy(start);
    *run = best;
}

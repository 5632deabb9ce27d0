#include "simulation/history_report.h"

#include <math.h>

#define SETTLED 0.95 /* of the steady rise */

/* One of the curves of a history. */
typedef struct {
    enum { ZONE_MEAN, ZONE_MAX, PROBE } kind;
    int index;
} HistoryCurve;

static double value_on(const Temperatures *temperatures, HistoryCurve curve) {
    if (curve.kind == PROBE) return temperatures_probe(temperatures, curve.index);
    const ZoneReading *zone = temperatures_zone(temperatures, curve.index);
    return curve.kind == ZONE_MEAN ? zone->mean : zone->max;
}

/* When (s) a curve first comes to SETTLED of its steady rise; NAN if it never does. */
static double settling_time(const GArray *steps, const Temperatures *steady, double ambient,
                            HistoryCurve curve) {
    double rise = value_on(steady, curve) - ambient, before = 0;
    for (guint i = 1; i < steps->len && fabs(rise) > 1e-9; i++) {
        const ToolState *step = &g_array_index(steps, ToolState, i);
        double share = (value_on(&step->temperatures, curve) - ambient) / rise,
               from = step[-1].time;
        if (share >= SETTLED)
            return from + (step->time - from) * (SETTLED - before) / (share - before);
        before = share;
    }
    return NAN;
}

static void put_time(json_t *times, const char *group, const char *name, const char *key,
                     double time) {
    if (!isnan(time)) result_put(result_branch(result_branch(times, group), name), key, time);
}

static void report_settling(const Case *spec, const GArray *steps, const Temperatures *steady,
                            json_t *times) {
    double ambient = spec->cooling.ambient;
    for (int z = 0; z < (int)steady->zones->len; z++) {
        const char *name = temperatures_zone_name(spec, temperatures_zone(steady, z));
        put_time(times, "zones", name, "mean",
                 settling_time(steps, steady, ambient, (HistoryCurve){ZONE_MEAN, z}));
        put_time(times, "zones", name, "max",
                 settling_time(steps, steady, ambient, (HistoryCurve){ZONE_MAX, z}));
    }
    for (int i = 0; i < spec->probe_count; i++)
        put_time(times, "probes", spec->probes[i].name, "temperature",
                 settling_time(steps, steady, ambient, (HistoryCurve){PROBE, i}));
}

static json_t *describe_history(const Case *spec, const GArray *steps) {
    json_t *history = json_object();
    for (guint i = 0; i < steps->len; i++) {
        const ToolState *step = &g_array_index(steps, ToolState, i);
        g_autoptr(json_t) row =
            json_pack("{sfsbs{sfsf}}", "time", step->time, "cutting", step->cutting, "balance",
                      "in", step->heat_in, "out", step->heat_out);
        temperatures_report(spec, &step->temperatures, false, row);
        series_append(history, i, row);
    }
    return history;
}

static void put_highest(void *highest, const char *path, json_t *column) {
    bool wanted = g_str_has_prefix(path, "probes.") ||
                  (g_str_has_prefix(path, "zones.") && !g_str_has_suffix(path, ".min"));
    if (wanted) result_set(highest, path, json_real(result_highest(column)));
}

/* When (s) the insert first reaches its highest peak. */
static double time_of_peak(const GArray *steps, double peak) {
    for (guint i = 0; i < steps->len; i++) {
        const ToolState *step = &g_array_index(steps, ToolState, i);
        if (tool_state_zone(step, ZONE_INSERT)->max >= peak) return step->time;
    }
    return NAN;
}

void history_report(const Case *spec, const Solution *solution, json_t *result) {
    const GArray *steps = solution->history;
    double peak = solution_peak(solution, ZONE_INSERT);
    json_t *time = result_branch(result, "time"), *history = describe_history(spec, steps);
    json_object_set_new(time, "steps", json_integer(steps->len - 1));
    result_put(time, "steady_peak", tool_state_zone(&solution->steady, ZONE_INSERT)->max);
    result_put(time, "highest_peak", peak);
    result_put(time, "highest_at", time_of_peak(steps, peak));
    result_walk(history, '.', put_highest, result_branch(time, "highest"));
    report_settling(spec, steps, &solution->steady.temperatures,
                    result_branch(time, "to_95_percent"));
    json_object_set_new(result, "history", history);
}

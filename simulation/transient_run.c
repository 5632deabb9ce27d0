#include "simulation/transient_run.h"

#include <string.h>

#include "simulation/readout.h"
#include "simulation/stress/cycle.h"
#include "simulation/stress_run.h"
#include "solver/collective.h"
#include "solver/transient.h"

#define ROUGH 0.02   /* of the highest rise, as an undershoot at the end */
#define AS_HOT 0.98  /* of the highest rise: a later moment so hot is shown in its place */
#define SETTLED 0.95 /* of the steady rise */

typedef struct {
    Moment moment; /* without its field */
    Temperatures temperatures;
} Step;

typedef struct {
    SystemCache *cache;
    Run *run;
    GArray *steps;
    Cycle *cycle;
    double highest; /* K, the insert's rise so far */
} Recorder;

static void step_clear(void *step) {
    temperatures_clear(&((Step *)step)->temperatures);
}

static bool take_frame(const Recorder *recorder, const Moment *moment, Error *error) {
    SystemCache *cache = recorder->cache;
    Field field = run_field(recorder->run);
    field.rise = moment->rise;
    bool takes = cache->take_frame && !cache->searching && collective_rank(cache->comm) == 0;
    return collective_agree(
        cache->comm,
        !takes || cache->take_frame(cache->context, moment->frame, moment->time, &field, error),
        error);
}

static void keep_if_hottest(Recorder *recorder, const Step *step) {
    Run *run = recorder->run;
    double rise =
        temperatures_zone(&step->temperatures, ZONE_INSERT)->max - run->spec->cooling.ambient;
    recorder->highest = fmax(recorder->highest, rise);
    if (recorder->cache->searching || !step->moment.cutting || rise < AS_HOT * recorder->highest)
        return;
    g_free(run->hottest.rise);
    run->hottest.rise = g_memdup2(step->moment.rise, (size_t)run->unknowns * sizeof(double));
    run->hottest.time = step->moment.time;
}

static bool observe(void *context, const Moment *moment, Error *error) {
    Recorder *recorder = context;
    if (moment->frame >= 0) return take_frame(recorder, moment, error);
    if (!isfinite(moment->time + moment->in + moment->out))
        return error_fail(error,
                          "the time steps did not converge: the temperatures are not finite");
    Step step = {*moment, run_read_field(recorder->run, moment->rise)};
    cycle_observe(recorder->cycle, moment);
    keep_if_hottest(recorder, &step);
    step.moment.rise = NULL;
    g_array_append_val(recorder->steps, step);
    return true;
}

/* One of the curves of a history. */
typedef struct {
    enum { ZONE_MEAN, ZONE_MAX, PROBE } kind;
    int index;
} Course;

static double value_on(const Temperatures *temperatures, Course course) {
    if (course.kind == PROBE) return temperatures_probe(temperatures, course.index);
    const ZoneReading *zone = temperatures_zone(temperatures, course.index);
    return course.kind == ZONE_MEAN ? zone->mean : zone->max;
}

/* When (s) a curve first comes to SETTLED of its steady rise; NAN if it never does. */
static double settling_time(const GArray *steps, const Temperatures *steady, double ambient,
                            Course course) {
    double rise = value_on(steady, course) - ambient, before = 0;
    for (guint i = 1; i < steps->len && fabs(rise) > 1e-9; i++) {
        const Step *step = &g_array_index(steps, Step, i);
        double share = (value_on(&step->temperatures, course) - ambient) / rise,
               from = step[-1].moment.time;
        if (share >= SETTLED)
            return from + (step->moment.time - from) * (SETTLED - before) / (share - before);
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
                 settling_time(steps, steady, ambient, (Course){ZONE_MEAN, z}));
        put_time(times, "zones", name, "max",
                 settling_time(steps, steady, ambient, (Course){ZONE_MAX, z}));
    }
    for (int i = 0; i < spec->probe_count; i++)
        put_time(times, "probes", spec->probes[i].name, "temperature",
                 settling_time(steps, steady, ambient, (Course){PROBE, i}));
}

static json_t *describe_history(const Case *spec, const GArray *steps) {
    json_t *history = json_object();
    for (guint i = 0; i < steps->len; i++) {
        const Step *step = &g_array_index(steps, Step, i);
        g_autoptr(json_t) row =
            json_pack("{sfsbs{sfsf}}", "time", step->moment.time, "cutting", step->moment.cutting,
                      "balance", "in", step->moment.in, "out", step->moment.out);
        temperatures_report(spec, &step->temperatures, false, row);
        series_append(history, i, row);
    }
    return history;
}

/* Each zone's highest temperature. The caller frees the array. */
static double *find_peaks(const GArray *steps, int zones) {
    double *peaks = g_new0(double, zones);
    for (int z = 0; z < zones; z++) {
        peaks[z] = NAN;
        for (guint i = 0; i < steps->len; i++)
            peaks[z] = fmax(peaks[z],
                            temperatures_zone(&g_array_index(steps, Step, i).temperatures, z)->max);
    }
    return peaks;
}

static void put_highest(void *highest, const char *path, json_t *column) {
    bool wanted = g_str_has_prefix(path, "probes.") ||
                  (g_str_has_prefix(path, "zones.") && !g_str_has_suffix(path, ".min"));
    if (wanted) result_set(highest, path, json_real(result_highest(column)));
}

static double time_of_peak(const GArray *steps, double peak) {
    const Step *step = &g_array_index(steps, Step, 0), *last = step + steps->len - 1;
    while (step < last && temperatures_zone(&step->temperatures, ZONE_INSERT)->max < peak) step++;
    return step->moment.time;
}

static void report(Run *run, const GArray *steps, const Temperatures *steady) {
    const Moment *last = &g_array_index(steps, Step, steps->len - 1).moment;
    g_autofree double *peaks = find_peaks(steps, (int)steady->zones->len);
    if (!last->cutting)
        memset(run->contacts.power, 0, (size_t)run->contacts.count * sizeof(double));
    run_report(run, last->in, last->out, peaks);

    double rise = peaks[ZONE_INSERT] - run->spec->cooling.ambient;
    if (last->undershoot > ROUGH * rise && rise > 0)
        warn_measured(run->warnings, WARNING_UNDERSHOOT, "mesh.refine", last->undershoot,
                      "the cells are too large for so short a time: the field dips %.2g K below "
                      "its start, and is cut off there; raise mesh.refine",
                      last->undershoot);

    json_t *time = result_branch(run->result, "time");
    json_object_set_new(time, "steps", json_integer(steps->len - 1));
    result_put(time, "steady_peak", temperatures_zone(steady, ZONE_INSERT)->max);
    result_put(time, "highest_peak", peaks[ZONE_INSERT]);
    result_put(time, "highest_at", time_of_peak(steps, peaks[ZONE_INSERT]));
    json_t *history = describe_history(run->spec, steps);
    result_walk(history, '.', put_highest, result_branch(time, "highest"));
    report_settling(run->spec, steps, steady, result_branch(time, "to_95_percent"));
    json_object_set_new(run->result, "history", history);
}

void transient_run(SystemCache *cache, Run *run) {
    const TimeSettings *time = &run->spec->time;
    g_auto(Temperatures) steady = temperatures_share(&run->temperatures);
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Step));
    g_array_set_clear_func(steps, step_clear);

    const ZoneReading *insert = temperatures_zone(&steady, ZONE_INSERT);
    double ambient = run->spec->cooling.ambient;
    g_auto(Cycle) cycle = cycle_create(run->spec, run->unknowns);
    Recorder recorder = {cache, run, steps, &cycle, 0};
    Schedule schedule = {.duration = time->duration,
                         .in_cut = time->in_cut,
                         .out_of_cut = time->out_of_cut,
                         .tolerance = time->tolerance,
                         .peak = fmax(fmax(insert->max - ambient, ambient - insert->min), 1e-6),
                         .frames = time->frames,
                         .observe = observe,
                         .context = &recorder};
    if (!transient_solve(run->cached->system, &run->contacts, &schedule, run->rise, &run->error)) {
        run->ok = system_cache_failed(cache, &run->error);
        return;
    }
    report(run, steps, &steady);
    Phase phases[CYCLE_PHASES];
    bool cutting = g_array_index(steps, Step, steps->len - 1).moment.cutting;
    stress_run(cache, run, phases,
               cycle_phases(&cycle, (Phase){run->rise, cutting, !cutting}, phases));
}

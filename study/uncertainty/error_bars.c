#include "study/uncertainty/error_bars.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "base/events.h"
#include "study/uncertainty/draws.h"
#include "study/uncertainty/response_surface.h"

#define LEAST_SHARE 1e-3 /* of the variance, for a driver to be listed */

static void put_bands(const json_t *surface, Streams *streams, Varying varying, const char *part,
                      json_t *tree) {
    g_autoptr(Draws) draws = draws_create(surface, streams, varying);
    const char *name = NULL;
    json_t *output = NULL;
    json_object_foreach (json_object_get(surface, "outputs"), name, output) {
        g_autofree double *samples = draws_of(draws, name);
        json_t *band = result_branch(tree, name);
        double ceiling = result_number(output, "ceiling");
        for (int i = 0; i < streams_length(streams); i++) samples[i] = fmin(samples[i], ceiling);
        draws_put_band(samples, streams_length(streams), part ? result_branch(band, part) : band);
    }
}

typedef struct {
    const char *name, *basis;
    double variance;
} Driver;

static int strongest_first(const void *first, const void *second) {
    const Driver *a = first, *b = second;
    return (a->variance < b->variance) - (a->variance > b->variance);
}

static double variance_of(const json_t *surface, Streams *streams, Varying varying,
                          const char *focus) {
    g_autoptr(Draws) draws = draws_create(surface, streams, varying);
    g_autofree double *samples = draws_of(draws, focus);
    return gsl_stats_variance(samples, 1, (size_t)streams_length(streams));
}

/* By the variance that each gives when it alone varies. */
static void rank_drivers(const json_t *surface, Streams *streams, const char *focus, json_t *tree) {
    g_autoptr(GArray) drivers = g_array_new(FALSE, FALSE, sizeof(Driver));
    double model = variance_of(surface, streams, (Varying){.model = true}, focus), total = model;
    size_t index = 0;
    json_t *input = NULL, *names = json_array(), *bases = json_array(),
           *shares = result_branch(tree, "shares");
    json_array_foreach(json_object_get(surface, "inputs"), index, input) {
        const char *name = result_text(input, "name");
        Driver driver = {name, result_text(input, "basis"),
                         variance_of(surface, streams, (Varying){.only = name}, focus)};
        total += driver.variance;
        g_array_append_val(drivers, driver);
    }
    g_array_sort(drivers, strongest_first);

    for (guint i = 0; i < drivers->len && total > 1e-12; i++) {
        const Driver *driver = &g_array_index(drivers, Driver, i);
        if (driver->variance < LEAST_SHARE * total) break;
        json_array_append_new(names, json_string(driver->name));
        json_array_append_new(bases, json_string(driver->basis));
        result_put(shares, driver->name, driver->variance / total);
    }
    if (!json_object_size(shares)) json_object_del(tree, "shares");
    result_put(tree, "model_share", total > 1e-12 ? model / total : 0);
    json_object_set_new(tree, "drivers", names);
    json_object_set_new(tree, "bases", bases);
}

void error_bars_add(SystemCache *cache, const CellSizes *sizes, Run *run) {
    if (!run->ok || !run->spec->uncertainty.present) return;
    const char *focus = run->spec->uncertainty.focus;
    if (!focus) focus = run->spec->time.present ? "time.highest_peak" : USUAL_FOCUS;
    json_decref(run->surface);
    const json_t *surface = run->surface = surface_find(cache, sizes, run, &run->error);
    if (surface && !json_object_get(json_object_get(surface, "outputs"), focus))
        error_set(&run->error, STATUS_BAD_INPUT, "uncertainty.focus",
                  "uncertainty.focus must be one of this case's temperatures or forces, such as "
                  "\"zones.substrate.max\" or \"probes.NAME.temperature\", and not \"%s\"",
                  focus);
    if (!json_object_get(json_object_get(surface, "outputs"), focus)) return (void)run_fail(run);

    LOG_EVENT(EVENT_SAMPLE);
    g_autoptr(Streams) streams = streams_create(surface);
    json_t *tree = json_pack("{sssi}", "focus", focus, "samples", streams_length(streams));
    json_object_set_new(run->result, "uncertainty", tree);
    rank_drivers(surface, streams, focus, tree);
    put_bands(surface, streams, (Varying){true, true, NULL}, NULL, tree);
    put_bands(surface, streams, (Varying){.inputs = true}, "inputs", tree);
    put_bands(surface, streams, (Varying){.model = true}, "model", tree);
}

#include "study/uncertainty/error_bars.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "base/events.h"
#include "input/document.h"
#include "postproc/files/overview.h"
#include "study/uncertainty/life_inputs.h"
#include "study/uncertainty/sensitivity.h"

#define LEAST_SHARE 1e-3  /* of the variance, for a driver to be listed */
#define NO_VARIANCE 1e-12 /* K2 or N2 */

static ErrorBand band_of(const ResponseSurface *surface, const Draws *draws, guint output) {
    g_autofree double *samples = draws_of(draws, output);
    for (int i = 0; i < surface->samples; i++)
        samples[i] = fmin(samples[i], surface_output(surface, output)->ceiling);
    return error_band_of(samples, surface->samples);
}

static OutputBands *find_bands(const ResponseSurface *surface, Streams *streams) {
    g_autoptr(Draws) whole =
                         draws_create(surface, streams, (Varying){.inputs = true, .model = true}),
                     inputs = draws_create(surface, streams, (Varying){.inputs = true}),
                     model = draws_create(surface, streams, (Varying){.model = true});
    OutputBands *bands = g_new(OutputBands, surface->outputs->len);
    for (guint i = 0; i < surface->outputs->len; i++)
        bands[i] = (OutputBands){band_of(surface, whole, i), band_of(surface, inputs, i),
                                 band_of(surface, model, i)};
    return bands;
}

static int strongest_first(const void *first, const void *second) {
    const Driver *a = first, *b = second;
    return (a->variance < b->variance) - (a->variance > b->variance);
}

static double focus_variance(const ErrorBars *bars, Streams *streams, Varying varying) {
    g_autoptr(Draws) draws = draws_create(bars->surface, streams, varying);
    g_autofree double *samples = draws_of(draws, bars->focus);
    return gsl_stats_variance(samples, 1, (size_t)bars->surface->samples);
}

static void rank_drivers(ErrorBars *bars, Streams *streams) {
    bars->model_variance = focus_variance(bars, streams, (Varying){.model = true});
    bars->variance = bars->model_variance;
    for (guint i = 0; i < bars->surface->inputs->len; i++) {
        const SurfaceInput *input = surface_input(bars->surface, i);
        Driver driver = {input, focus_variance(bars, streams, (Varying){.only = input->name})};
        bars->variance += driver.variance;
        g_array_append_val(bars->drivers, driver);
    }
    g_array_sort(bars->drivers, strongest_first);
}

static int find_focus(const Case *spec, const ResponseSurface *surface, bool compared,
                      Error *error) {
    const char *name = spec->uncertainty.focus, *ranked = spec->output.rank_by;
    if (!name && compared)
        name = ranked && surface_find_in_cut(surface, ranked) >= 0 ? ranked : USUAL_RANK_BY;
    if (!name) name = spec->time.present ? "time.highest_peak" : USUAL_FOCUS;
    int focus = surface_find_in_cut(surface, name);
    if (focus < 0)
        error_set(error, STATUS_BAD_INPUT, "uncertainty.focus",
                  "uncertainty.focus must be one of this case's temperatures or forces, such as "
                  "\"zones.substrate.max\" or \"probes.NAME.temperature\", and not \"%s\"",
                  name);
    return focus;
}

ErrorBars *error_bars_find(SystemCache *cache, const CellSizes *sizes, Wanted wanted,
                           const Operation *operation, Warnings *warnings, Error *error) {
    const Case *spec = operation->run->spec;
    g_autoptr(ResponseSurface) surface =
        sensitivity_find(cache, sizes, operation, wanted.comparison, warnings, error);
    int focus = surface ? find_focus(spec, surface, wanted.comparison, error) : -1;
    if (focus < 0 || !life_inputs_add(operation, cache->imports, error)) {
        document_locate(spec->document, error);
        return NULL;
    }
    LOG_EVENT(EVENT_SAMPLE);
    g_autoptr(Streams) streams = streams_create(surface);
    ErrorBars *bars = g_new0(ErrorBars, 1);
    bars->surface = g_steal_pointer(&surface);
    bars->bands = find_bands(bars->surface, streams);
    bars->focus = (guint)focus;
    bars->drivers = g_array_new(FALSE, FALSE, sizeof(Driver));
    rank_drivers(bars, streams);
    return bars;
}

void error_bars_destroy(ErrorBars *bars) {
    if (!bars) return;
    response_surface_destroy(bars->surface);
    g_free(bars->bands);
    g_array_unref(bars->drivers);
    g_free(bars->conduction);
    g_free(bars);
}

static void report_drivers(const ErrorBars *bars, json_t *tree) {
    bool varies = bars->variance > NO_VARIANCE;
    json_t *names = json_array(), *bases = json_array();
    for (guint i = 0; varies && i < bars->drivers->len; i++) {
        const Driver *driver = &g_array_index(bars->drivers, Driver, i);
        if (driver->variance < LEAST_SHARE * bars->variance) break;
        json_array_append_new(names, json_string(driver->input->name));
        json_array_append_new(bases, json_string(driver->input->basis));
        result_put(result_branch(tree, "shares"), driver->input->name,
                   driver->variance / bars->variance);
    }
    result_put(tree, "model_share", varies ? bars->model_variance / bars->variance : 0);
    json_object_set_new(tree, "drivers", names);
    json_object_set_new(tree, "bases", bases);
}

static void report_life(const json_t *wear, json_t *tree) {
    const char *name = json_object_get(wear, "life") ? "life" : "estimated_life";
    for (const char *const *end = (const char *[]){"low", "high", NULL}; *end; end++) {
        g_autofree char *own = g_strconcat(name, "_", *end, NULL),
                        *path = g_strconcat("wear.", name, ".", *end, NULL);
        if (json_object_get(wear, own))
            result_set(tree, path, json_copy(json_object_get(wear, own)));
    }
}

void error_bars_report(const ErrorBars *bars, json_t *result) {
    const ResponseSurface *surface = bars->surface;
    json_t *tree = json_pack("{sssi}", "focus", surface_output(surface, bars->focus)->name,
                             "samples", surface->samples);
    json_object_set_new(result, "uncertainty", tree);
    report_drivers(bars, tree);
    report_life(json_object_get(result, "wear"), tree);
    for (guint i = 0; i < surface->outputs->len; i++) {
        json_t *band = result_branch(tree, surface_output(surface, i)->name);
        error_band_report(bars->bands[i].whole, band);
        error_band_report(bars->bands[i].inputs, result_branch(band, "inputs"));
        error_band_report(bars->bands[i].model, result_branch(band, "model"));
    }
}

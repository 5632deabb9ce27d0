#include "simulation/wear/wear_results.h"

#include <string.h>

#include "base/events.h"
#include "cutting/wear.h"

#define FAR 10 /* times a tested life; an estimate of where other kinds of wear take over */

/* In s; NAN if a constant is missing. */
static double time_to_depth(const Case *spec, const Crater *crater, double depth) {
    WearThrough through = crater_wear_through(spec, crater, depth);
    return through.time +
           (through.unknown > 0 ? through.unknown / (spec->wear.constant * crater->intensity) : 0);
}

/* Where zones have different layers, the constants decide if there are any. */
static const Crater *first_to_fail(const Case *spec, const GArray *craters) {
    const Crater *first = &g_array_index(craters, Crater, 0), *found = first;
    double limit = spec->wear.crater_limit;
    for (const Crater *crater = first; crater < first + craters->len && !isnan(limit); crater++)
        if (time_to_depth(spec, crater, limit) < time_to_depth(spec, found, limit)) found = crater;
    return found;
}

/* In s, from the layers' own constants alone. A tested crater is mostly substrate, which wears far
 * faster. */
static double time_through_layer(const Case *spec, const GArray *craters, int layer) {
    double soonest = NAN;
    for (guint i = 0; i < craters->len; i++) {
        const Crater *crater = &g_array_index(craters, Crater, i);
        double depth = crater_layer_depth(spec, crater, layer);
        if (isnan(depth)) continue;
        WearThrough through = crater_wear_through(spec, crater, depth);
        if (through.unknown == 0) soonest = fmin(soonest, through.time);
    }
    return soonest;
}

WearResults *wear_results_find(const SolvedContact *contact, double mean, double *map,
                               Error *error) {
    LOG_EVENT(EVENT_WEAR);
    const Case *spec = contact->spec;
    const WearSettings *settings = &spec->wear;
    g_autoptr(GArray) craters = craters_find(contact, settings->activation, map);
    if (!craters->len) {
        error_set(error, STATUS_BAD_INPUT, "wear",
                  "nothing wears, since the chip does not press on a face that is warm enough "
                  "for this wear.activation");
        return NULL;
    }
    const Crater *fastest = &g_array_index(craters, Crater, 0),
                 *crater = first_to_fail(spec, craters);
    for (int u = 0; u < contact->coated->unknown_count; u++) map[u] /= fastest->intensity;

    const double skin = 0.01 * MICRON; /* thinner than any layer */
    double limit = spec->wear.crater_limit;
    WearResults *results = g_malloc(sizeof *results + (size_t)spec->layer_count * sizeof(double));
    results->crater = *crater;
    results->rate = skin / time_to_depth(spec, crater, skin);
    results->crater_life = isnan(limit) ? NAN : time_to_depth(spec, crater, limit);
    results->relative_life =
        wear_relative_life(spec->cut.speed, ZERO_CELSIUS + mean, settings->activation);
    /* A measured life counts before a measured crater, since it includes every kind of wear. */
    results->life = isnan(settings->reference_life)
                        ? results->crater_life
                        : settings->reference_life * results->relative_life;
    for (int layer = 0; layer < spec->layer_count; layer++)
        results->layer_times[layer] = time_through_layer(spec, craters, layer);
    return results;
}

void wear_check(const Case *spec, const CutModel *cut_model, const WearResults *results,
                Warnings *warnings) {
    const WearSettings *wear = &spec->wear;
    g_autofree char *pair = crater_pair(spec, cut_model);
    if (wear->measured && wear->tested_on && strcmp(pair, wear->tested_on) != 0)
        warn(warnings, WARNING_BORROWED_LAW, "wear.tests",
             "the wear was measured with %s, so for %s it shows only what the heat does, and not "
             "how well that pair resists wear",
             wear->tested_on, pair);
    double beyond = fmax(wear->shortest / results->life, results->life / wear->longest);
    if (beyond > FAR)
        warn_measured(warnings, WARNING_FAR_LIFE, "wear.life", beyond,
                      "a life of %.3g min is far from what was measured, and another kind of wear "
                      "may end it; test a cut nearer to this one",
                      results->life / MINUTE);
    for (int layer = 0; layer < spec->layer_count && !isnan(wear->constant); layer++)
        if (isnan(spec->solids[FIRST_LAYER + layer].wear_constant))
            warn(warnings, WARNING_ESTIMATE, "wear.constant",
                 "by an estimate, a layer with no wear_constant wears as fast as the substrate");
}

static void report_crater(const WearResults *results, json_t *part) {
    static const char *const axes[] = {"x", "y", "z"};
    const Crater *crater = &results->crater;
    for (int axis = 0; axis < 3; axis++) result_put(part, axes[axis], crater->at[axis] / MM);
    result_put(part, "distance", crater->flow / MM);
    result_put(part, "temperature", crater->temperature - ZERO_CELSIUS);
    result_put(part, "pressure", crater->pressure / MPA);
    result_put(part, "chip_speed", crater->speed * MINUTE);
    result_put(part, "rate", results->rate / MICRON * MINUTE);
    result_put(part, "life", results->crater_life / MINUTE);
}

void wear_report(const Case *spec, const WearResults *results, json_t *wear) {
    const WearSettings *settings = &spec->wear;
    result_put_text(wear, "model", settings->evolves ? "evolving" : "fresh");
    report_crater(results, result_branch(wear, "crater"));
    result_put(wear, "relative_rate",
               wear_relative_rate(results->crater.intensity, settings->activation));
    result_put(wear, "relative_life", results->relative_life);
    result_put(wear, "life", results->life / MINUTE);
    result_put(wear, "activation", settings->activation);
    result_put(wear, "reference_life", settings->reference_life / MINUTE);
    result_put(wear, "constant", settings->constant * MPA);
    for (int layer = 0; layer < spec->layer_count; layer++)
        if (!isnan(results->layer_times[layer]))
            result_put(result_branch(wear, region_name(FIRST_LAYER + layer).text), "time",
                       results->layer_times[layer] / MINUTE);
}

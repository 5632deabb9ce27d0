#include "simulation/wear_run.h"

#include <string.h>

#include "base/events.h"
#include "cutting/wear.h"

#define FAR 10 /* times a tested life; an estimate of where other kinds of wear take over */

SolvedContact wear_solved_contact(const Run *run) {
    return (SolvedContact){run->spec, &run->cut_model, run->cached->system->coated, &run->contacts,
                           run->rise};
}

/* In s; NAN if a constant is missing. */
static double time_to_depth(const Case *spec, const Crater *crater, double depth) {
    WearThrough through = crater_wear_through(spec, crater, depth);
    return through.time +
           (through.unknown > 0 ? through.unknown / (spec->wear.constant * crater->intensity) : 0);
}

/* NAN with neither a limit nor a feed. */
static double deepest_allowed(const Case *spec) {
    return isnan(spec->wear.crater_limit) ? wear_crater_limit(spec->cut.feed)
                                          : spec->wear.crater_limit;
}

/* Where zones have different layers, the constants decide if there are any. */
static const Crater *first_to_fail(const Case *spec, const GArray *craters) {
    const Crater *first = &g_array_index(craters, Crater, 0), *found = first;
    double limit = deepest_allowed(spec);
    for (const Crater *crater = first; crater < first + craters->len && !isnan(limit); crater++)
        if (time_to_depth(spec, crater, limit) < time_to_depth(spec, found, limit)) found = crater;
    return found;
}

static void report_crater(const Case *spec, const Crater *crater, json_t *wear) {
    json_t *part = result_branch(wear, "crater");
    for (int axis = 0; axis < 3; axis++)
        result_put(part, (char[]){(char)('x' + axis), 0}, crater->at[axis] / MM);
    result_put(part, "distance", crater->flow / MM);
    result_put(part, "temperature", crater->temperature - ZERO_CELSIUS);
    result_put(part, "pressure", crater->pressure / MPA);
    result_put(part, "chip_speed", crater->speed * MINUTE);
    result_put(wear, "relative_rate", wear_relative_rate(crater->intensity, spec->wear.activation));
    const double skin = 0.01 * MICRON; /* thinner than any layer */
    result_put(part, "rate", skin / MICRON / (time_to_depth(spec, crater, skin) / MINUTE));
}

/* Only from the layers' own constants. A tested crater is mostly substrate, which wears far faster.
 */
static void report_layers(const Case *spec, const GArray *craters, json_t *wear) {
    for (int layer = 0; layer < spec->layer_count; layer++) {
        double soonest = NAN;
        for (guint i = 0; i < craters->len; i++) {
            const Crater *crater = &g_array_index(craters, Crater, i);
            double depth = crater_layer_depth(spec, crater, layer);
            if (isnan(depth)) continue;
            WearThrough through = crater_wear_through(spec, crater, depth);
            if (through.unknown == 0) soonest = fmin(soonest, through.time);
        }
        if (!isnan(soonest))
            result_put(result_branch(wear, region_name(FIRST_LAYER + layer).text), "time",
                       soonest / MINUTE);
    }
}

static void warn_of_reach(Run *run, double life) {
    const Case *spec = run->spec;
    const WearSettings *wear = &spec->wear;
    g_autofree char *pair = crater_pair(spec, &run->cut_model);
    if (wear->measured && wear->tested_on && strcmp(pair, wear->tested_on) != 0)
        warn(run->warnings, WARNING_BORROWED_LAW, "wear.tests",
             "the wear was measured with %s, so for %s it shows only what the heat does, and not "
             "how well that pair resists wear",
             wear->tested_on, pair);
    double beyond = fmax(wear->shortest / life, life / wear->longest);
    if (beyond > FAR)
        warn_measured(run->warnings, WARNING_FAR_LIFE, "wear.life", beyond,
                      "a life of %.3g min is far from what was measured, and another kind of wear "
                      "may end it; test a cut nearer to this one",
                      life / MINUTE);
    for (int layer = 0; layer < spec->layer_count && !isnan(wear->constant); layer++)
        if (isnan(spec->solids[FIRST_LAYER + layer].wear_constant))
            warn(run->warnings, WARNING_ESTIMATE, "wear.constant",
                 "by an estimate, a layer with no wear_constant wears as fast as the substrate");
    if (spec->time.present)
        warn(run->warnings, WARNING_OUTSIDE_MODEL, "wear",
             "the wear is that of a steady, unbroken cut; it takes no account of [time]");
}

/* In s. A measured life counts before a measured crater, since it includes every kind of wear. */
static double report_life(const Run *run, const Crater *crater, json_t *wear) {
    const Case *spec = run->spec;
    const WearSettings *settings = &spec->wear;
    double mean = ZERO_CELSIUS + temperatures_zone(&run->temperatures, ZONE_RAKE_CONTACT)->mean;
    double relative = wear_relative_life(spec->cut.speed, mean, settings->activation),
           limit = deepest_allowed(spec);
    double worn = isnan(limit) ? NAN : time_to_depth(spec, crater, limit);

    double life = isnan(settings->reference_life) ? worn : settings->reference_life * relative;
    result_put(wear, "relative_life", relative);
    result_put(result_branch(wear, "crater"), "life", worn / MINUTE);
    result_put(wear, "life", life / MINUTE);
    result_put(wear, "activation", settings->activation);
    result_put(wear, "reference_life", settings->reference_life / MINUTE);
    result_put(wear, "constant", settings->constant * MPA);
    return life;
}

bool wear_run(Run *run) {
    const Case *spec = run->spec;
    if (!spec->wear.present) return true;
    LOG_EVENT(EVENT_WEAR);
    SolvedContact contact = wear_solved_contact(run);
    int unknowns = contact.coated->unknown_count;
    run->wear = g_new0(double, unknowns);
    g_autoptr(GArray) craters = craters_find(&contact, spec->wear.activation, run->wear);
    if (!craters->len)
        return error_key(
            &run->error, "wear",
            "nothing wears, since the chip does not press on a face that is warm enough "
            "for this wear.activation");
    const Crater *fastest = &g_array_index(craters, Crater, 0);
    for (int u = 0; u < unknowns; u++) run->wear[u] /= fastest->intensity;

    json_t *wear = json_object();
    json_object_set_new(run->result, "wear", wear);
    const Crater *crater = first_to_fail(spec, craters);
    report_crater(spec, crater, wear);
    double life = report_life(run, crater, wear);
    report_layers(spec, craters, wear);
    warn_of_reach(run, life);
    run->wear_life = life / MINUTE;
    process_results_take_life(spec, &run->cut_model, run->wear_life, &run->process);
    process_results_report(&run->process, run->result);
    return true;
}

#include "simulation/check_limits.h"

#include "base/vector.h"

#define USUAL_MELTING_POINT 1500.0 /* C, about that of steel */
#define NEAR_MELTING 0.9           /* of the melting point in C; an estimate */

double melting_point_of(const Case *spec) {
    return isnan(spec->melting_point) ? USUAL_MELTING_POINT : spec->melting_point;
}

static double peak_of(const Run *run, const double *peaks, int zone) {
    return peaks ? peaks[zone] : temperatures_zone(&run->temperatures, zone)->max;
}

bool check_melting(const Case *spec, double rake, double flank, json_t *result,
                   Warnings *warnings) {
    const Material *work = &spec->cut.workpiece;
    double peak = fmax(rake, flank);
    double melting = melting_point_of(spec);
    json_t *heat = result_branch(result, "heat");
    result_put(heat, "contact_peak", peak);
    result_put(heat, "melting_point", melting);
    json_object_set_new(result, "valid", json_boolean(peak <= melting));
    if (peak <= melting && peak > NEAR_MELTING * melting &&
        spec->cut.mechanics == MECHANICS_PREDICTED)
        warn_measured(warnings, WARNING_NEAR_MELTING, work->name, peak,
                      "the contact comes within %.0f K of the melting point of %s; only the chip's "
                      "softening holds it there, so the cut is harsher than its peak shows",
                      melting - peak, work->name);
    if (peak <= melting) return true;
    g_autofree char *whose = !isnan(spec->melting_point)
                                 ? g_strconcat("the melting point of ", work->name, NULL)
                                 : g_strdup("the melting point assumed for the work");
    warn_measured(warnings, WARNING_MELTS, work->name, peak,
                  "the result is invalid: the %s contact reaches %.0f C, past %s, %g C%s",
                  rake == peak ? "rake" : "flank", peak, whose, melting,
                  spec->cut.mechanics == MECHANICS_LAWS && spec->cut.model == HEAT_COUPLED
                      ? "; the laws know no softening, so try cut.mechanics = \"predicted\" or "
                        "measured forces"
                      : "");
    return false;
}

static void warn_of_region(Run *run, const double *peaks, int region) {
    const Material *material = &run->spec->materials[region];
    int index = zone_of_region(region, run->spec->layer_count);
    const ZoneReading *reading = temperatures_zone(&run->temperatures, index);
    const char *zone = reading->built_in.text;
    double high = peak_of(run, peaks, index), low = reading->min,
           limit = run->spec->solids[region].working_limit;
    if (high > limit)
        warn_measured(run->warnings, WARNING_WORKING_LIMIT, zone, high,
                      "the %s reaches %.0f C, past the working limit of %s, %g C", zone, high,
                      material->name, limit);
    const Curve *table = run->cached->system->physics->media[region].conductivity;
    if (table && table->count > 1 &&
        (low < table->row[0].x - 1 || high > table->row[table->count - 1].x + 1))
        warn_measured(
            run->warnings, WARNING_OUTSIDE_TABLE, zone, high,
            "the %s spans %.0f to %.0f C, outside the conductivity table of %s, %g to %g C; "
            "the table's end values are held",
            zone, low, high, material->name, table->row[0].x, table->row[table->count - 1].x);
}

static void warn_of_cutting_temperature(Run *run) {
    double limit = run->spec->cutting_limit,
           mean = cut_model_temperature(run->spec, &run->cut_model);
    if (mean > limit)
        warn_measured(run->warnings, WARNING_WORKING_LIMIT, "heat.cutting_temperature", mean,
                      "the mean cutting temperature is %.*f C, past the cutting limit of %s, %g C",
                      mean - limit < 1, mean, run->spec->materials[BODY_INSERT].name, limit);
}

void check_limits(Run *run, const double *peaks) {
    warn_of_cutting_temperature(run);
    for (int region = 0; region < FIRST_LAYER + run->spec->layer_count; region++)
        warn_of_region(run, peaks, region);
    if (temperatures_zone(&run->temperatures, ZONE_INSERT)->min < -ZERO_CELSIUS)
        warn(run->warnings, WARNING_TOO_COLD, "insert",
             "the fluxes draw the insert below absolute zero, so they cannot be real");
    run->invalid =
        !check_melting(run->spec, peak_of(run, peaks, ZONE_RAKE_CONTACT),
                       peak_of(run, peaks, ZONE_FLANK_CONTACT), run->result, run->warnings);
}

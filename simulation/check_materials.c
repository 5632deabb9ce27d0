#include "simulation/check_materials.h"

#include "base/vector.h"

/* A rim round the contacts oxidises in any dry cut of steel, and does little harm. Air is taken to
 * matter beyond this share of the root of the rake contact's area, as an estimate. */
#define HARMLESS_RIM 0.4

/* Estimates. The library's deformation limits hold up to this cutting force over the rake contact's
 * area, and fall by so much for each factor of e above it. */
#define USUAL_PRESSURE 800e6     /* Pa */
#define FALL_WITH_PRESSURE 200.0 /* K */

void check_reactions(const Case *spec, Warnings *warnings) {
    const Material *work = &spec->cut.workpiece;
    bool covered = false;
    for (int j = spec->layer_count; j >= 0; j--) {
        const Layer *layer = j > 0 ? &spec->layers[j - 1] : NULL;
        const Material *tool = &spec->materials[layer ? FIRST_LAYER + j - 1 : BODY_INSERT];
        if (material_reacts(tool, work))
            warn(
                warnings, WARNING_REACTS, tool->name,
                "%s reacts with %s, so %sit wears far faster than its temperature suggests; choose "
                "another tool material",
                tool->name, work->name, covered ? "once it is bare " : "");
        if (layer && layer->zone < 0 && layer->faces == (FACE_RAKE | FACE_FLANK)) covered = true;
    }
}

static void check_region(const Case *spec, Solution *solution, int region) {
    const Material *material = &spec->materials[region];
    int index = zone_of_region(region, spec->layer_count);
    const ZoneReading *reading = tool_state_zone(&solution->hottest, index);
    const char *zone = reading->built_in.text;
    double high = solution_peak(solution, index), low = reading->min,
           limit = spec->solids[region].working_limit;
    if (high > limit)
        warn_measured(solution->warnings, WARNING_WORKING_LIMIT, zone, high,
                      "the %s reaches %.0f C, past the working limit of %s, %g C", zone, high,
                      material->name, limit);
    const Curve *table = spec->solids[region].medium.conductivity;
    if (!table || table->count == 1) return;
    double first = table->row[0].x, last = table->row[table->count - 1].x;
    if (low < first - 1 || high > last + 1)
        warn_measured(
            solution->warnings, WARNING_OUTSIDE_TABLE, zone, high,
            "the %s spans %.0f to %.0f C, outside the conductivity table of %s, %g to %g C; "
            "the table's end values are held",
            zone, low, high, material->name, first, last);
}

static void check_cutting_temperature(const Run *run) {
    double limit = run->spec->cutting_limit,
           mean =
               cut_model_temperature(run->spec, &run->cut_model, &run->solution->hottest.partition);
    if (mean > limit)
        warn_measured(run->solution->warnings, WARNING_WORKING_LIMIT, "heat.cutting_temperature",
                      mean,
                      "the mean cutting temperature is %.*f C, past the cutting limit of %s, %g C",
                      mean - limit < 1, mean, run->spec->materials[BODY_INSERT].name, limit);
}

double deformation_limit_under_load(const Run *run, double limit) {
    const Chip *chip = &run->cut_model.chip;
    double pressure = run->cut_model.forces.cutting / (chip->width * chip->contact_length);
    if (material_is_estimate(&run->spec->materials[BODY_INSERT], "deformation_limit") &&
        pressure > USUAL_PRESSURE)
        return limit - FALL_WITH_PRESSURE * log(pressure / USUAL_PRESSURE);
    return limit;
}

static void check_deformation(const Run *run) {
    const Material *substrate = &run->spec->materials[BODY_INSERT];
    double peak = solution_peak(run->solution, ZONE_SUBSTRATE),
           limit = deformation_limit_under_load(run, run->spec->deformation_limit);
    bool estimated = material_is_estimate(substrate, "deformation_limit");
    if (peak > limit)
        warn_measured(
            run->solution->warnings, WARNING_WORKING_LIMIT, "deformation_limit", peak - limit,
            "the edge may deform: the substrate reaches %.0f C, past the deformation limit of %s, "
            "%.0f C%s",
            peak, substrate->name, limit, estimated ? " (an estimate for this load)" : "");
}

typedef struct {
    double x[3]; /* m */
} MarkPlace;

static void add_marks(const Coated *coated, Cover contact, GArray *places) {
    for (const Patch *patch = contact.patches; patch < contact.patches + contact.count; patch++)
        for (guint i = 0; i < patch->marks->len; i++) {
            const PatchPoint *mark = &g_array_index(patch->marks, PatchPoint, i);
            MarkPlace place = {0};
            for (int n = 0; n < TRIANGLE_NODES; n++)
                for (int axis = 0; axis < 3; axis++)
                    place.x[axis] +=
                        mark->shape[n] * coated->x[coated->outer[mark->facet][n]][axis];
            g_array_append_val(places, place);
        }
}

/* It begins at the place `*found`, and leaves there the one that was near, since that will also be
 * near the next node. */
static bool is_near(const GArray *places, const double x[3], double distance, guint *found) {
    for (guint tried = 0; tried < places->len; tried++) {
        const double *place = g_array_index(places, MarkPlace, *found).x;
        if (square(place[0] - x[0]) + square(place[1] - x[1]) + square(place[2] - x[2]) <
            square(distance))
            return true;
        if (++*found == places->len) *found = 0;
    }
    return false;
}

static bool is_outermost(const Case *spec, int layer, const Facet *facet) {
    if (facet->body != BODY_INSERT || facet->touches >= 0) return false;
    for (int j = spec->layer_count - 1; j > layer; j--)
        if (layer_covers(&spec->layers[j], facet->face, facet->zones)) return false;
    return layer_covers(&spec->layers[layer], facet->face, facet->zones);
}

/* The highest steady rise (K) where air reaches a layer, or `least` if none is higher. */
static double highest_rise_in_air(const Run *run, int layer, double least) {
    const RunFields *fields = run->fields;
    const Coated *coated = fields->tool->system->coated;
    const Chip *chip = &run->cut_model.chip;
    double highest = least, rim = HARMLESS_RIM * sqrt(chip->width * chip->contact_length);
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(MarkPlace));
    add_marks(coated, fields->contacts.rake, places);
    add_marks(coated, fields->contacts.land, places);
    guint found = 0;
    for (int f = 0; f < coated->mesh->facet_count; f++) {
        if (!is_outermost(run->spec, layer, &coated->mesh->facets[f])) continue;
        for (int n = 0; n < TRIANGLE_NODES; n++) {
            int unknown = coated->outer[f][n];
            if (fields->steady[unknown] > highest &&
                !is_near(places, coated->x[unknown], rim, &found))
                highest = fields->steady[unknown];
        }
    }
    return highest;
}

static void check_oxidation(const Run *run, int layer) {
    const Case *spec = run->spec;
    const Material *material = &spec->materials[FIRST_LAYER + layer];
    int zone = zone_of_region(FIRST_LAYER + layer, spec->layer_count);
    double ambient = spec->cooling.ambient,
           limit = spec->solids[FIRST_LAYER + layer].oxidation_limit,
           peak = solution_peak(run->solution, zone);
    if (!(peak > limit)) return;
    /* A run in time has this share of the steady rise. */
    double share =
        (peak - ambient) / (tool_state_zone(&run->solution->steady, zone)->max - ambient);
    double allowed = (limit - ambient) / share, rise = highest_rise_in_air(run, layer, allowed);
    if (rise > allowed)
        warn_measured(run->solution->warnings, WARNING_WORKING_LIMIT, material->name,
                      share * (rise - allowed),
                      "the coating may oxidise: air reaches it at about %.0f C, past the oxidation "
                      "limit of %s, %g C%s",
                      ambient + share * rise, material->name, limit,
                      material_is_estimate(material, "oxidation_limit") ? " (an estimate)" : "");
}

void check_material_limits(const Run *run) {
    const Case *spec = run->spec;
    check_cutting_temperature(run);
    check_deformation(run);
    for (int region = 0; region < FIRST_LAYER + spec->layer_count; region++)
        check_region(spec, run->solution, region);
    for (int layer = 0; layer < spec->layer_count; layer++) check_oxidation(run, layer);
}

#include "simulation/check_materials.h"

#include "base/vector.h"
#include "input/mixtures.h"
#include "simulation/near_contact.h"

/* A rim round the contacts oxidises in any dry cut of steel, and does little harm. Air is taken to
 * matter beyond this share of the root of the rake contact's area, as an estimate. */
#define HARMLESS_RIM 0.4

/* Estimates. The library's deformation limits hold up to this cutting force over the rake contact's
 * area, and fall by so much for each factor of e above it. */
#define USUAL_PRESSURE 800e6     /* Pa */
#define FALL_WITH_PRESSURE 200.0 /* K */

#define BRAZE_SOFTENS 700.0 /* C, an estimate */

void check_reactions(const Case *spec, Warnings *warnings) {
    const Material *work = &spec->cut.workpiece;
    bool covered = false;
    for (int j = spec->layer_count - 1; j >= SKIN; j--) {
        const Layer *layer = j == SKIN ? NULL : &spec->layers[j];
        Mixture mixture = mixture_at(spec, j, 1);
        for (int second = 0; second < 2; second++) {
            const Material *tool = &spec->materials[second ? mixture.second : mixture.first];
            if (material_reacts(tool, work))
                warn(warnings, WARNING_REACTS, tool->name,
                     "%s reacts with %s, so %sit wears far faster than its temperature suggests; "
                     "choose "
                     "another tool material",
                     tool->name, work->name, covered ? "once it is bare " : "");
        }
        if (layer && layer->zone < 0 && layer->faces == (FACE_RAKE | FACE_FLANK)) covered = true;
    }
}

static void check_material(const Case *spec, Solution *solution, int own) {
    const Material *material = &spec->materials[own];
    int index = zone_of_region(case_material_region(spec, own), spec->layer_count);
    if (index == ZONE_SUBSTRATE && geometry_is_tipped(&spec->geometry))
        index = own == BODY_INSERT ? ZONE_TIP : ZONE_BODY;
    const ZoneReading *reading = tool_state_zone(&solution->hottest, index);
    const char *zone = reading->built_in.text;
    double high = solution_peak(solution, index), low = reading->min,
           limit = spec->solids[own].working_limit;
    if (high > limit)
        warn_measured(solution->warnings, WARNING_WORKING_LIMIT, zone, high,
                      "the %s reaches %.0f C, past the working limit of %s, %g C", zone, high,
                      material->name, limit);
    const Curve *table = spec->solids[own].medium.conductivity;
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
    g_auto(NearContact) near = near_contact_create(coated, &fields->contacts);
    for (int f = 0; f < coated->mesh->facet_count; f++) {
        if (!is_outermost(run->spec, layer, &coated->mesh->facets[f])) continue;
        for (int n = 0; n < TRIANGLE_NODES; n++) {
            int unknown = coated->outer[f][n];
            if (fields->steady[unknown] > highest &&
                !near_contact_holds(&near, coated->x[unknown], rim))
                highest = fields->steady[unknown];
        }
    }
    return highest;
}

/* Air reaches a graded layer's top, and both materials of a laminate. */
static int first_to_oxidise(const Case *spec, int layer) {
    Mixture top = mixture_at(spec, layer, 1);
    bool first_holds =
        spec->solids[top.first].oxidation_limit > spec->solids[top.second].oxidation_limit;
    return top.share == 1 || first_holds ? top.second : top.first;
}

static void check_oxidation(const Run *run, int layer) {
    const Case *spec = run->spec;
    int own = first_to_oxidise(spec, layer);
    const Material *material = &spec->materials[own];
    int zone = zone_of_region(FIRST_LAYER + layer, spec->layer_count);
    double ambient = spec->cooling.ambient, limit = spec->solids[own].oxidation_limit,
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

static void check_braze(const Run *run) {
    double peak = solution_peak(run->solution, ZONE_BODY);
    if (geometry_is_tipped(&run->spec->geometry) && peak > BRAZE_SOFTENS)
        warn_measured(
            run->solution->warnings, WARNING_WORKING_LIMIT, "insert.tip", peak,
            "the tip may come loose: its joint reaches about %.0f C, and silver braze softens "
            "from %g C (an estimate)",
            peak, BRAZE_SOFTENS);
}

void check_material_limits(const Run *run) {
    const Case *spec = run->spec;
    check_cutting_temperature(run);
    check_deformation(run);
    check_braze(run);
    for (int i = 0; i < spec->material_count; i++)
        if (spec->materials[i].name) check_material(spec, run->solution, i);
    for (int layer = 0; layer < spec->layer_count; layer++) check_oxidation(run, layer);
}

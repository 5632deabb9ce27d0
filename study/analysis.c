#include "study/analysis.h"

#include "base/vector.h"
#include "cutting/chip.h"

static uint64_t zones_on_rake(const void *geometry, const double point[2]) {
    return geometry_zones_at(geometry, FACE_RAKE, (double[]){point[0], point[1], 0});
}

/* Returns the resistance (m2 K/W) of the stack on a face within some zones, and finds its top. */
static double stack_at(const Case *spec, unsigned face, uint64_t zones,
                       const Material **outermost) {
    double resistance = 0;
    *outermost = NULL;
    for (int j = 0; j < spec->layer_count; j++) {
        if (!layer_covers(&spec->layers[j], face, zones)) continue;
        *outermost = &spec->materials[FIRST_LAYER + j];
        resistance += spec->layers[j].thickness /
                      material_number(*outermost, "conductivity", TOOL_TEMPERATURE);
    }
    return resistance;
}

static void add_exposure(GArray *exposures, Exposure exposure) {
    for (guint i = 0; i < exposures->len; i++) {
        Exposure *known = &g_array_index(exposures, Exposure, i);
        if (g_strcmp0(known->coating ? known->coating->name : NULL,
                      exposure.coating ? exposure.coating->name : NULL) != 0)
            continue;
        known->share += exposure.share;
        return;
    }
    g_array_append_val(exposures, exposure);
}

static GArray *find_exposures(const Case *spec, Analysis *analysis, Warnings *warnings) {
    bool zonal = false;
    for (int j = 0; j < spec->layer_count; j++) zonal |= spec->layers[j].zone >= 0;
    g_autoptr(GArray) shares = engagement_shares(&analysis->engagement, &spec->geometry.outline,
                                                 analysis->chip.contact_length,
                                                 zonal ? zones_on_rake : NULL, &spec->geometry);
    GArray *exposures = g_array_new(FALSE, FALSE, sizeof(Exposure));
    double on_face = 0, largest = 0;
    for (guint i = 0; i < shares->len; i++) on_face += g_array_index(shares, Share, i).share;
    if (on_face < 0.9)
        warn(warnings, "the face clips %.0f%% of the rake contact, which concentrates its heat",
             100 * (1 - on_face));
    for (guint i = 0; i < shares->len; i++) {
        Exposure exposure = {.share = g_array_index(shares, Share, i).share / on_face};
        analysis->layer_resistance[RAKE] +=
            exposure.share *
            stack_at(spec, FACE_RAKE, g_array_index(shares, Share, i).label, &exposure.coating);
        add_exposure(exposures, exposure);
    }
    for (guint i = 0; i < exposures->len; i++) {
        const Exposure *exposure = &g_array_index(exposures, Exposure, i);
        if (exposure->share > largest)
            largest = exposure->share, analysis->outermost = exposure->coating;
    }
    enum { SAMPLES = 8 };
    for (int i = 0; i < SAMPLES; i++) {
        double point[3] = {0, 0, -spec->cut.flank_wear / 2};
        const Material *unused = NULL;
        engagement_point(&analysis->engagement, (i + 0.5) / SAMPLES * analysis->engagement.width, 0,
                         point);
        analysis->layer_resistance[FLANK] +=
            stack_at(spec, FACE_FLANK, geometry_zones_at(&spec->geometry, FACE_FLANK, point),
                     &unused) /
            SAMPLES;
    }
    return exposures;
}

static void prescribe(const Case *spec, Analysis *analysis) {
    g_autofree Curve *flux = curve_from_value(value_find(spec->document, "heat.q1"), MM);
    analysis->forces = (Forces){spec->cut.cutting_force, spec->cut.thrust_force, NAN, NAN, NAN};
    analysis->partition.power[RAKE] =
        analysis->chip.width * curve_integral(flux, 0, analysis->chip.contact_length);
    analysis->partition.power[FLANK] =
        analysis->chip.width * spec->cut.flank_wear * case_number_or(spec, "heat.q2", 0);
}

bool analysis_find(const Case *spec, Analysis *analysis, Warnings *warnings, Error *error) {
    const Cut *cut = &spec->cut;
    const Material *substrate = &spec->materials[BODY_INSERT];
    *analysis = (Analysis){.partition = {{NAN, NAN}, {NAN, NAN}}};
    if (!engagement_find(&spec->geometry.outline, cut->depth, cut->approach_angle,
                         &analysis->engagement, error) ||
        !chip_find(cut, &analysis->engagement, &analysis->chip, warnings, error))
        return false;
    if (cut->speed < 10 / MINUTE)
        warn(warnings,
             "a speed of %g m/min is too slow for the model's fast-moving sources; if you meant "
             "m/s, write \"%g m/s\"",
             cut->speed * MINUTE, cut->speed * MINUTE);
    g_autoptr(GArray) exposures = find_exposures(spec, analysis, warnings);
    if (cut->model == HEAT_PRESCRIBED) return prescribe(spec, analysis), true;
    if (!forces_find(cut, &analysis->chip, substrate, (Exposure *)(void *)exposures->data,
                     (int)exposures->len, &analysis->forces, warnings, error) ||
        !sources_find(cut, &analysis->chip, &analysis->forces, &analysis->sources, warnings, error))
        return false;
    if (cut->model == HEAT_PUBLISHED)
        warn(warnings, "the model \"published\" repeats the source's worksheet with its errors; "
                       "its fluxes are about ten times too large for a real insert");
    Wedge wedge = {G_PI / 2 - spec->geometry.clearance,
                   material_number(substrate, "conductivity", TOOL_TEMPERATURE),
                   {analysis->layer_resistance[RAKE], analysis->layer_resistance[FLANK]}};
    if (cut->model != HEAT_COUPLED)
        analysis->partition = wedge_partition(cut, &analysis->chip, &analysis->sources, &wedge);
    return true;
}

void analysis_report(const Case *spec, const Analysis *analysis, json_t *result) {
    const Cut *cut = &spec->cut;
    const Chip *chip = &analysis->chip;
    const double *power = analysis->partition.power;
    json_t *heat = json_object();
    json_object_set_new(result, "heat", heat);
    result_put_text(heat, "model", case_text(spec, "heat.model"));
    result_put(heat, "q1", power[RAKE] / (chip->width * chip->contact_length));
    result_put(heat, "q2",
               cut->flank_wear > 0 ? power[FLANK] / (chip->width * cut->flank_wear) : 0);
    result_put(heat, "rake_power", power[RAKE]);
    result_put(heat, "flank_power", power[FLANK]);
    result_put(heat, "cutting_temperature",
               cutting_rise(cut, chip, &analysis->partition) +
                   (cut->model == HEAT_PUBLISHED ? 0 : case_number(spec, "cooling.ambient")));
    result_put(heat, "contact_width", chip->width / MM);
    result_put(heat, "contact_length", chip->contact_length / MM);
    result_put(heat, "uncut_thickness", chip->thickness / MM);
    result_put(heat, "chip_compression", chip->compression);
    result_put(heat, "cutting_force", analysis->forces.cutting);
    result_put(heat, "thrust_force", analysis->forces.thrust);
    if (cut->model == HEAT_PRESCRIBED) return;
    const Sources *sources = &analysis->sources;
    result_put(heat, "rake_friction", sources->rake_friction);
    result_put(heat, "shear_power", sources->shear);
    result_put(heat, "flank_friction", sources->flank_friction);
    result_put(heat, "shear_rise", sources->shear_rise);
    result_put(heat, "rake_free_rise", sources->free_rise[RAKE]);
    result_put(heat, "flank_free_rise", sources->free_rise[FLANK]);
    result_put(heat, "rake_impedance", sources->impedance[RAKE]);
    result_put(heat, "flank_impedance", sources->impedance[FLANK]);
}

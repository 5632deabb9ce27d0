#include "simulation/heat/exposure.h"

#include "base/vector.h"

static uint64_t zones_on_rake(const void *geometry, const double point[2]) {
    return geometry_zones_at(geometry, FACE_RAKE, (double[]){point[0], point[1], 0});
}

static double stack_at(const Case *spec, unsigned face, uint64_t zones,
                       const Material **outermost) {
    double resistance = 0;
    *outermost = NULL;
    for (int j = 0; j < spec->layer_count; j++) {
        if (!layer_covers(&spec->layers[j], face, zones)) continue;
        *outermost = &spec->materials[FIRST_LAYER + j];
        resistance += spec->layers[j].thickness / spec->solids[FIRST_LAYER + j].medium.typical;
    }
    return resistance;
}

static void warn_of_friction(const Case *spec, const Material *material, Warnings *warnings) {
    const char *key = case_friction_key(spec, material);
    if (!material_property(material, key))
        warn(warnings, WARNING_ESTIMATE, material->name,
             "%s has no friction_factor, so the friction of bare carbide is used", material->name);
    else if (material_is_estimate(material, key))
        warn(warnings, WARNING_ESTIMATE, material->name,
             "the result leans on an estimate for %s: friction_factor", material->name);
}

double exposure_friction(const Case *spec, uint64_t zones, double worn, Warnings *warnings) {
    double factor = 0, left = 1;
    for (int j = spec->layer_count; j >= 0 && left > 0; j--) {
        const Layer *layer = j ? &spec->layers[j - 1] : NULL;
        if (layer && !layer_covers(layer, FACE_RAKE, zones)) continue;
        int region = j ? FIRST_LAYER + j - 1 : BODY_INSERT;
        const Material *material = &spec->materials[region];
        double share = left;
        if (layer) {
            double gone = MIN(worn, layer->thickness);
            share = MIN((layer->thickness - gone) / BEARING_THICKNESS, left);
            worn -= gone;
        }
        factor += share * spec->solids[region].friction_factor;
        left -= share;
        if (!warnings) continue;
        warn_of_friction(spec, material, warnings);
        if (layer && left > 0)
            warn(warnings, WARNING_ESTIMATE, material->name,
                 "%g um of %s is thinner than the face is rough, so by an estimate it bears only "
                 "%.0f%% of the chip",
                 layer->thickness / MICRON, material->name, 100 * share);
    }
    return factor;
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

static GArray *find_own(const Case *spec, CutModel *cut_model, Warnings *warnings) {
    bool zonal = false;
    for (int j = 0; j < spec->layer_count; j++) zonal |= spec->layers[j].zone >= 0;
    g_autoptr(GArray) shares = engagement_shares(&cut_model->engagement, &spec->geometry.outline,
                                                 cut_model->chip.contact_length,
                                                 zonal ? zones_on_rake : NULL, &spec->geometry);
    GArray *exposures = g_array_new(FALSE, FALSE, sizeof(Exposure));
    cut_model->layer_resistance[RAKE] = cut_model->layer_resistance[FLANK] =
        cut_model->friction_factor = 0;
    double on_face = 0, largest = 0;
    for (guint i = 0; i < shares->len; i++) on_face += g_array_index(shares, Share, i).share;
    cut_model->on_face = on_face;
    if (on_face < 0.9)
        warn_measured(warnings, WARNING_OUTSIDE_MODEL, "rake_contact", 1 - on_face,
                      "the face clips %.0f%% of the rake contact, which concentrates its heat",
                      100 * (1 - on_face));
    for (guint i = 0; i < shares->len; i++) {
        Exposure exposure = {.share = g_array_index(shares, Share, i).share / on_face};
        cut_model->layer_resistance[RAKE] +=
            exposure.share *
            stack_at(spec, FACE_RAKE, g_array_index(shares, Share, i).label, &exposure.coating);
        add_exposure(exposures, exposure);
        cut_model->friction_factor +=
            exposure.share * exposure_friction(spec, g_array_index(shares, Share, i).label, 0,
                                               case_is_predicted(spec) ? warnings : NULL);
    }
    for (guint i = 0; i < exposures->len; i++) {
        const Exposure *exposure = &g_array_index(exposures, Exposure, i);
        if (exposure->share > largest) {
            largest = exposure->share;
            cut_model->outermost = exposure->coating;
        }
    }
    double end[2];
    engagement_contact_end(&cut_model->engagement, &spec->geometry.outline,
                           cut_model->chip.contact_length, end);
    cut_model->coolant =
        cooling_action_at(&spec->cooling, FACE_RAKE, zones_on_rake(&spec->geometry, end))->on_chip;
    enum { SAMPLES = 8 };
    for (int i = 0; i < SAMPLES; i++) {
        double point[3] = {0, 0, -spec->cut.flank_wear / 2};
        const Material *unused = NULL;
        engagement_point(&cut_model->engagement, (i + 0.5) / SAMPLES * cut_model->engagement.width,
                         0, point);
        cut_model->layer_resistance[FLANK] +=
            stack_at(spec, FACE_FLANK, geometry_zones_at(&spec->geometry, FACE_FLANK, point),
                     &unused) /
            SAMPLES;
    }
    return exposures;
}

GArray *exposure_find(const Case *spec, CutModel *cut_model, Warnings *warnings) {
    GArray *exposures = find_own(spec, cut_model, warnings);
    if (!spec->rubs_like) return exposures;
    CutModel other = *cut_model;
    g_array_unref(exposures);
    exposures = find_own(spec->rubs_like, &other, NULL);
    cut_model->friction_factor = other.friction_factor;
    cut_model->coolant = other.coolant;
    return exposures;
}

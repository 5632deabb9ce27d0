#include "simulation/heat/exposure.h"

#include "base/vector.h"
#include "input/mixtures.h"

static uint64_t zones_on_rake(const void *geometry, const double point[2]) {
    return geometry_zones_at(geometry, FACE_RAKE, (double[]){point[0], point[1], 0});
}

static double stack_at(const Case *spec, const SurfacePlace *place, const Material **outermost) {
    double resistance = 0;
    *outermost = NULL;
    for (int j = 0; j < spec->layer_count; j++) {
        double thickness = layer_thickness_at(&spec->layers[j], &spec->geometry, place);
        if (thickness > 0) *outermost = &spec->materials[mixture_main(mixture_at(spec, j, 1))];
        resistance += mixture_resistance(spec, j, thickness);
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

double exposure_friction(const Case *spec, const SurfacePlace *place, double worn,
                         Warnings *warnings) {
    double factor = 0, left = 1;
    for (int j = spec->layer_count - 1; j >= SKIN && left > 0; j--) {
        double thickness = spec->skin.thickness;
        if (j != SKIN) thickness = layer_thickness_at(&spec->layers[j], &spec->geometry, place);
        if (j != SKIN && thickness == 0) continue;
        double gone = MIN(worn, thickness),
               share = j == SKIN ? left : MIN((thickness - gone) / BEARING_THICKNESS, left);
        Mixture mixture = mixture_at(spec, j, gone < thickness ? 1 - gone / thickness : 0);
        worn -= gone;
        factor += share * mixture_friction(spec, mixture);
        left -= share;
        if (!warnings) continue;
        if (mixture.share < 1) warn_of_friction(spec, &spec->materials[mixture.first], warnings);
        if (mixture.share > 0) warn_of_friction(spec, &spec->materials[mixture.second], warnings);
        if (left > 0 && layer_is_even(&spec->layers[j]))
            warn(warnings, WARNING_ESTIMATE, spec->materials[mixture.first].name,
                 "%g um of %s is thinner than the face is rough, so by an estimate it bears only "
                 "%.0f%% of the chip",
                 thickness / MICRON, spec->makeups[j].name, 100 * share);
    }
    return factor;
}

bool exposure_is_even(const Case *spec) {
    for (int j = 0; j < spec->layer_count; j++)
        if (!layer_is_even(&spec->layers[j])) return false;
    return true;
}

typedef struct {
    SurfacePlace place;
    double share; /* of the rake contact's part on the face */
} ContactSample;

/* Even layers need only one for each set of zones, and those are the `shares`. */
static GArray *sample_contact(const Case *spec, const CutModel *cut_model, const GArray *shares) {
    enum { STEPS = 16 };
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(ContactSample));
    for (int i = 0; !exposure_is_even(spec) && i < STEPS * STEPS; i++) {
        int column = i / STEPS, row = i % STEPS;
        double point[3] = {0};
        engagement_point(&cut_model->engagement,
                         (column + 0.5) / STEPS * cut_model->engagement.width,
                         (row + 0.5) / STEPS * cut_model->chip.contact_length, point);
        if (!outline_holds(&spec->geometry.outline, point)) continue;
        point[2] = rake_face_height(&spec->geometry, point);
        g_array_append_vals(
            samples, &(ContactSample){surface_place(&spec->geometry, FACE_RAKE, point), 0}, 1);
    }
    for (guint i = 0; i < samples->len; i++)
        g_array_index(samples, ContactSample, i).share = 1.0 / samples->len;
    if (samples->len) return samples;
    for (guint i = 0; i < shares->len; i++) {
        const Share *share = &g_array_index(shares, Share, i);
        ContactSample sample = {{.face = FACE_RAKE, .zones = share->label, .upward = 1},
                                share->share / cut_model->on_face};
        g_array_append_val(samples, sample);
    }
    return samples;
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
    g_autoptr(GArray) samples = sample_contact(spec, cut_model, shares);
    for (guint i = 0; i < samples->len; i++) {
        const ContactSample *sample = &g_array_index(samples, ContactSample, i);
        Exposure exposure = {.share = sample->share};
        cut_model->layer_resistance[RAKE] +=
            exposure.share * stack_at(spec, &sample->place, &exposure.coating);
        add_exposure(exposures, exposure);
        cut_model->friction_factor +=
            exposure.share *
            exposure_friction(spec, &sample->place, 0, case_is_predicted(spec) ? warnings : NULL);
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
        SurfacePlace place = surface_place(&spec->geometry, FACE_FLANK, point);
        cut_model->layer_resistance[FLANK] += stack_at(spec, &place, &unused) / SAMPLES;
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

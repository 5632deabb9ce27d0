#include "input/case.h"

#include <string.h>

#include "base/text.h"
#include "base/vector.h"

const char *const heat_kind_names[] = {[HEAT_COUPLED] = "coupled",
                                       [HEAT_WEDGE] = "wedge",
                                       [HEAT_PUBLISHED] = "published",
                                       [HEAT_PRESCRIBED] = "prescribed"};

const char *const measured_keys[] = {"cut.cutting_force", "cut.thrust_force",
                                     "cut.chip_compression", "cut.contact_length", NULL};
const char *const carried_keys[] = {"cut.cutting_force_factor", "cut.thrust_force_factor",
                                    "cut.chip_compression_factor", "cut.contact_length_factor"};

const char *const assumed_keys[] = {"cut.flank_wear", "cut.diameter", "cooling.ambient",
                                    "cooling.air",    "cooling.seat", NULL};

int case_zone(const Case *spec, const char *name) {
    for (int loosely = 0; loosely < 2; loosely++)
        for (int i = 0; i < spec->geometry.zone_count; i++)
            if (loosely ? text_same_name(spec->geometry.zones[i].name, name)
                        : strcmp(spec->geometry.zones[i].name, name) == 0)
                return i;
    return -1;
}

void case_refine(Case *spec, double refine) {
    spec->geometry.refine = refine;
    /* One quadratic cell spans a layer until the cells beside it become as thin. */
    for (Layer *layer = spec->layers; layer < spec->layers + spec->layer_count; layer++)
        layer->slices = (int)ceil(layer->thickness * refine / (100 * MICRON) - 1e-9);
}

static void case_clear(void *item) {
    Case *spec = item;
    if (spec->parent) {
        case_destroy(spec->parent);
        return;
    }
    warnings_destroy(spec->warnings);
    for (int i = 0; i < spec->geometry.zone_count; i++)
        if (spec->geometry.zones[i].kind == ZONE_POLYGON) g_free(spec->geometry.zones[i].points);
    g_free(spec->geometry.zones);
    for (int region = 0; spec->solids && region < FIRST_LAYER + spec->layer_count; region++)
        g_free(spec->solids[region].medium.conductivity);
    g_free(spec->solids);
    law_properties_clear(&spec->cut.properties);
    work_clear(&spec->work);
    g_clear_pointer(&spec->process.own_laws, g_array_unref);
    g_free(spec->cooling.faces);
    g_free(spec->heat.rake_flux);
    g_free(spec->probes);
    g_clear_pointer(&spec->uncertainty.ranges, g_array_unref);
    value_destroy(spec->perturbation.properties);
    g_free(spec->layers);
    g_free(spec->materials);
    value_destroy(spec->document);
}

void case_destroy(Case *spec) {
    if (spec) g_rc_box_release_full(spec, case_clear);
}

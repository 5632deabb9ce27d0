/* Heat from the force laws, shared with the finite-element tool or with a wedge in closed form. */
#include <math.h>

#include "base/vector.h"
#include "cutting/chip.h"
#include "input/mechanics.h"
#include "simulation/heat/chip_estimate.h"
#include "simulation/heat/exposure.h"
#include "simulation/heat/heat_model.h"

static void warn_of_unused(const Case *spec, Warnings *warnings) {
    const char *reason = "is not used, since cut.mechanics is \"laws\"; set it to \"predicted\"";
    if (!isnan(spec->cut.hardness))
        warn(warnings, WARNING_UNUSED, "cut.hardness", "cut.hardness %s", reason);
    for (int i = -1; i < spec->material_count; i++) {
        const Material *material = i < 0 ? &spec->cut.workpiece : &spec->materials[i];
        for (const char *const *key = mechanics_chip_keys; material->own && *key; key++)
            if (value_get(material->own, *key))
                warn(warnings, WARNING_UNUSED, material->name, "the %s of %s %s", *key,
                     material->name, reason);
        if (value_get(material->own, "friction_factor"))
            warn(warnings, WARNING_UNUSED, material->name, "the friction_factor of %s %s",
                 material->name, reason);
    }
}

/* Where the library's laws are known to mislead. */
static void warn_of_reach(const Case *spec, const CutModel *cut_model, Warnings *warnings) {
    const char *advice = "compare cut.mechanics = \"predicted\"";
    const Cut *cut = &spec->cut;
    const Material *substrate = &spec->materials[BODY_INSERT];
    if (!isnan(cut->cutting_force) || !forces_were_measured(cut, substrate, cut_model->outermost))
        return;
    const Layer *top = cut_model->outermost
                           ? &spec->layers[case_material_region(spec, (int)(cut_model->outermost -
                                                                            spec->materials)) -
                                           FIRST_LAYER]
                           : NULL;
    if (top && top->thickness < BEARING_THICKNESS)
        warn(warnings, WARNING_OUTSIDE_LAW, cut_model->outermost->name,
             "the force law gives %g um of %s the effect of a whole coating; %s",
             top->thickness / MICRON, cut_model->outermost->name, advice);
    if (cut->flank_wear > 2 * FORCE_LAW_WEAR * MM)
        warn(warnings, WARNING_OUTSIDE_LAW, "cut.flank_wear",
             "the force law was measured with at most %g mm of flank wear, and reads cool with %g "
             "mm; %s",
             FORCE_LAW_WEAR, cut->flank_wear / MM, advice);
}

static void warn_of_coolant(const Case *spec, Warnings *warnings) {
    const Cooling *cooling = &spec->cooling;
    bool strong = cooling->action.boiling + cooling->action.jet > 0;
    for (int i = 0; i < cooling->face_count; i++)
        strong |= cooling->faces[i].action.boiling + cooling->faces[i].action.jet > 0;
    if (strong && spec->cut.model == HEAT_WEDGE)
        warn(warnings, WARNING_OUTSIDE_MODEL, "heat.model",
             "the model \"wedge\" shares the heat as if the tool were dry, so it overstates what a "
             "coolant does; use \"coupled\"");
    else if (strong && !spec->heat.matched)
        warn(warnings, WARNING_OUTSIDE_MODEL, "cut.mechanics",
             "the laws spread their heat evenly, so under this coolant they overstate the peak, "
             "and the contact may even read hotter than in a dry cut; try cut.mechanics = "
             "\"predicted\"");
}

/* What a coolant makes of each result of a dry cut, as a factor. */
typedef struct {
    double cutting, thrust, compression, length;
} WetOverDry;

/* The laws were measured dry, so a predicted chip says what the coolant changes. */
static WetOverDry find_wet_over_dry(const Case *spec, const CutModel *cut_model) {
    CutModel in_air = *cut_model;
    in_air.coolant = (CoolantOnChip){0};
    ChipEstimate dry, wet;
    if (!coolant_reaches_chip(cut_model->coolant) || !chip_estimate(spec, &in_air, &dry) ||
        !chip_estimate(spec, cut_model, &wet))
        return (WetOverDry){1, 1, 1, 1};
    /* A keen tool's thrust may pass through zero, so it is allowed to lose only half. */
    double thrust = 1 - (dry.forces.thrust - wet.forces.thrust) / fabs(dry.forces.thrust);
    return (WetOverDry){wet.forces.cutting / dry.forces.cutting, fmax(thrust, 0.5),
                        wet.chip.compression / dry.chip.compression,
                        wet.chip.contact_length / dry.chip.contact_length};
}

static bool analyse(const Case *spec, CutModel *cut_model, Warnings *warnings, Error *error) {
    const Cut *cut = &spec->cut;
    Chip *chip = &cut_model->chip;
    *chip = chip_measured(cut, &cut_model->engagement);
    if (!chip_by_laws(cut, chip, warnings, error)) return false;
    if (spec->heat.matched) cut_model->strips = spec->heat.strips;
    g_autoptr(GArray) listed = exposure_find(spec, cut_model, warnings);
    warn_of_unused(spec, warnings);
    warn_of_reach(spec, cut_model, warnings);
    warn_of_coolant(spec, warnings);

    const Material *substrate = &(spec->rubs_like ? spec->rubs_like : spec)->materials[BODY_INSERT];
    const Exposure *exposures = (Exposure *)(void *)listed->data;
    ForcePair law;
    if (!forces_by_laws(cut, chip, substrate, exposures, (int)listed->len, &law, warnings, error))
        return false;
    double angle = forces_thrust_angle(cut, chip, substrate, exposures, (int)listed->len);
    if (!isnan(angle)) cut_model->thrust_angle = angle;

    WetOverDry wet = find_wet_over_dry(spec, cut_model);
    law = (ForcePair){wet.cutting * law.cutting, wet.thrust * law.thrust};
    if (isnan(cut->chip_compression)) chip->compression *= wet.compression;
    if (isnan(cut->contact_length)) chip->contact_length *= wet.length;
    return forces_divide(cut, chip, law, &cut_model->forces, warnings, error) &&
           sources_find(cut, chip, &cut_model->forces, &cut_model->sources, warnings, error);
}

static bool load_coupled(const ContactSite *site, LaidContacts *contacts, Error *error) {
    if (!loads_lay_strips(site, true, contacts, error)) return false;
    const Sources *sources = &site->cut_model->sources;
    Contacts *all = &contacts->all;
    int strips = site->cut_model->strips, land = contacts->first_on_land;
    all->free_rise[0] = sources->free_rise[RAKE];
    all->impedance[0] = sources->impedance[RAKE];
    if (strips > 1) sources_along_chip(sources, strips, all->free_rise, all->impedance, all->count);
    if (!contacts->land.count) return true;
    all->free_rise[land] = sources->free_rise[FLANK];
    all->impedance[land * all->count + land] = sources->impedance[FLANK];
    return true;
}

static bool analyse_wedge(const Case *spec, CutModel *cut_model, Warnings *warnings, Error *error) {
    if (!analyse(spec, cut_model, warnings, error)) return false;
    Wedge wedge = heat_wedge_of(spec, cut_model);
    cut_model->partition =
        wedge_partition(&spec->cut, &cut_model->chip, &cut_model->sources, &wedge);
    return true;
}

const HeatModel heat_coupled = {.analyse = analyse,
                                .load = load_coupled,

                                .report = heat_report_sources};

const HeatModel heat_wedge = {.analyse = analyse_wedge,
                              .load = heat_load_partition,
                              .has_own_partition = true,
                              .report = heat_report_sources};

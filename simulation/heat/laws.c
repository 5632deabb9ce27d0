/* Heat from the force laws, shared with the finite-element tool or with a wedge in closed form. */
#include <math.h>

#include "base/vector.h"
#include "cutting/chip.h"
#include "input/mechanics.h"
#include "simulation/heat/exposure.h"
#include "simulation/heat/heat_model.h"

static void warn_of_unused(const Case *spec, Warnings *warnings) {
    const char *reason = "is not used, since cut.mechanics is \"laws\"; set it to \"predicted\"";
    if (!isnan(spec->cut.hardness))
        warn(warnings, WARNING_UNUSED, "cut.hardness", "cut.hardness %s", reason);
    for (int region = -1; region < FIRST_LAYER + spec->layer_count; region++) {
        const Material *material = region < 0 ? &spec->cut.workpiece : &spec->materials[region];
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
    const char *advice = "compare cut.mechanics = \"predicted\"", *typed = spec->substrate_name;
    const Cut *cut = &spec->cut;
    const Material *substrate = &spec->materials[BODY_INSERT];
    if (!isnan(cut->cutting_force) || !forces_were_measured(cut, substrate, cut_model->outermost))
        return;
    if (substrate->library && g_ascii_toupper(*typed) == 'P')
        warn(warnings, WARNING_BORROWED_LAW, substrate->name,
             "the class %s is taken as the grade %s, with that grade's force law; %s", typed,
             substrate->name, advice);
    const Layer *top = cut_model->outermost
                           ? &spec->layers[cut_model->outermost - spec->materials - FIRST_LAYER]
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

static bool analyse(const Case *spec, CutModel *cut_model, Warnings *warnings, Error *error) {
    const Cut *cut = &spec->cut;
    Chip *chip = &cut_model->chip;
    *chip = chip_measured(cut, &cut_model->engagement);
    if (!chip_by_laws(cut, chip, warnings, error)) return false;
    if (spec->heat.matched) cut_model->strips = spec->heat.strips;
    g_autoptr(GArray) exposures = exposure_find(spec, cut_model, warnings);
    warn_of_unused(spec, warnings);
    warn_of_reach(spec, cut_model, warnings);
    ForcePair law;
    return forces_by_laws(
               cut, chip, &(spec->rubs_like ? spec->rubs_like : spec)->materials[BODY_INSERT],
               (Exposure *)(void *)exposures->data, (int)exposures->len, &law, warnings, error) &&
           forces_divide(cut, chip, law, &cut_model->forces, warnings, error) &&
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

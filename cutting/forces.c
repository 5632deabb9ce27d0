/* The forces by laws, at a depth t, a feed S and an approach angle kappa, or on a chip b by a:
 *
 *     P = C t^x S^y (kappa / 92)^z      each of the three components, after Petryaeva (2016)
 *     Pz = kc b a^(1 - m)               after Kienzle, with the thrust in proportion
 *
 * A wear land of height h takes F = 0.252 tensile_strength b h of each. docs/laws.md has the rest.
 */
#include "cutting/forces.h"

#include "base/vector.h"
#include "cutting/chip.h"

/* The conditions of the measured laws (Petryaeva 2016), in degrees and mm. */
#define LAW_APPROACH 92.0
#define LAW_LEAST_DEPTH 0.5
/* Her powers of the approach angle. */
#define CUTTING_APPROACH_POWER (-0.18)
#define PASSIVE_APPROACH_POWER (-0.87)
#define FEED_APPROACH_POWER 0.37
/* Reznikov's friction on the wear land, over the tensile strength, as she gives it. */
#define LAND_STRESS 0.252

/* Estimates. */
#define CUTTING_PER_DEGREE 0.010 /* the force's growth for each degree less of rake */
#define THRUST_PER_DEGREE 0.025
#define USUAL_SPECIFIC_FORCE 1500 /* N/mm2; like the next two, for a workpiece with no law */
#define USUAL_EXPONENT 0.25
#define USUAL_THRUST_RATIO 0.5
#define MOST_LAND_SHARE 0.3     /* of the smaller force of a law */
#define MOST_FRICTION_SHARE 0.9 /* of the chip's power */

static ForcePair at_rake_angle(ForcePair forces, const Cut *cut, double measured_at,
                               Warnings *warnings) {
    double change = measured_at - cut->rake_angle / DEGREE;
    if (fabs(change) > 1e-6)
        warn(warnings, WARNING_ESTIMATE, "cut.rake_angle",
             "the forces are moved from a rake angle of %g to %g degrees by an estimate",
             measured_at, cut->rake_angle / DEGREE);
    return (ForcePair){forces.cutting * exp(CUTTING_PER_DEGREE * change),
                       forces.thrust * exp(THRUST_PER_DEGREE * change)};
}

/* The case's own rows come before the library's. A NULL substrate stands for the first listed. */
static const ForceLaw *row_for(const LawProperties *properties, const Material *substrate,
                               const Material *coating) {
    for (guint i = 0; i < properties->force_laws->len; i++) {
        const ForceLaw *row = &g_array_index(properties->force_laws, ForceLaw, i);
        if ((!substrate || !row->substrate || material_is(substrate, row->substrate)) &&
            (coating && row->coating ? material_is(coating, row->coating)
                                     : !coating && !row->coating))
            return row;
    }
    return NULL;
}

bool forces_were_measured(const Cut *cut, const Material *substrate, const Material *coating) {
    return cut->workpiece.library == cut->workpiece.properties &&
           row_for(&cut->properties, substrate, coating);
}

bool forces_have_law(const Cut *cut, const Material *coating) {
    return row_for(&cut->properties, NULL, coating);
}

static const ForceLaw *nearest_row(const Cut *cut, const Material *substrate,
                                   const Material *coating, Warnings *warnings) {
    const ForceLaw *row = row_for(&cut->properties, substrate, coating);
    if (row) return row;
    Material grade = material_for_laws(substrate);
    bool has_own = row_for(&cut->properties, substrate, NULL);
    const Material *listed = has_own ? substrate : &grade;
    if (!row_for(&cut->properties, listed, NULL)) listed = NULL;
    row = row_for(&cut->properties, listed, coating);
    if (!row && (row = row_for(&cut->properties, listed, NULL)) && coating)
        warn(warnings, WARNING_BORROWED_LAW, coating->name,
             "%s has no measured force law on %s, so the bare insert's forces are used and any "
             "cooling by lower friction is missed",
             coating->name, cut->workpiece.name);
    if (row && !has_own)
        warn(warnings, WARNING_BORROWED_LAW, substrate->name,
             "the substrate %s has no measured force law, so that of %s is used", substrate->name,
             row->substrate ? row->substrate : "another");
    return row;
}

/* Below the least measured depth, in proportion to it. */
static double component(PowerLaw law, const Cut *cut) {
    double depth = cut->depth / MM, within = fmax(depth, LAW_LEAST_DEPTH);
    law.constant *= depth / within;
    return power_law_at(law, within, cut->feed / MM);
}

static void warn_of_range(const char *name, double value, double low, double high, const char *unit,
                          Warnings *warnings) {
    if (value < low * (1 - 1e-9) || value > high * (1 + 1e-9))
        warn_measured(warnings, WARNING_OUTSIDE_LAW, name, fmax(low / value, value / high),
                      "the %s %.4g %s is outside the measured range of the force law, %g to %g",
                      name, value, unit, low, high);
}

static double passive_force(const ForceLaw *row, const Cut *cut, const Chip *chip) {
    return component(row->passive, cut) *
           pow(chip->approach_angle / DEGREE / LAW_APPROACH, PASSIVE_APPROACH_POWER);
}

static double feed_force(const ForceLaw *row, const Cut *cut, const Chip *chip) {
    return component(row->feed, cut) *
           pow(chip->approach_angle / DEGREE / LAW_APPROACH, FEED_APPROACH_POWER);
}

double forces_thrust_angle(const Cut *cut, const Chip *chip, const Material *substrate,
                           const Exposure *exposures, int exposure_count) {
    if (!cut->properties.tabulated) return NAN;
    double feed = 0, passive = 0;
    for (int i = 0; i < exposure_count; i++) {
        const ForceLaw *row = nearest_row(cut, substrate, exposures[i].coating, NULL);
        if (!row) return NAN;
        feed += exposures[i].share * feed_force(row, cut, chip);
        passive += exposures[i].share * passive_force(row, cut, chip);
    }
    return atan2(feed, passive);
}

static bool by_power_laws(const Cut *cut, const Chip *chip, const Material *substrate,
                          const Exposure *exposures, int count, ForcePair *forces,
                          Warnings *warnings, Error *error) {
    double approach = chip->approach_angle / DEGREE / LAW_APPROACH;
    *forces = (ForcePair){0, 0};
    for (int i = 0; i < count; i++) {
        const ForceLaw *row = nearest_row(cut, substrate, exposures[i].coating, warnings);
        if (!row)
            return error_key(error, "cut.workpiece",
                             "the force laws of %s need a row for a bare insert",
                             cut->workpiece.name);
        forces->cutting += exposures[i].share * component(row->cutting, cut) *
                           pow(approach, CUTTING_APPROACH_POWER);
        forces->thrust +=
            exposures[i].share * hypot(passive_force(row, cut, chip), feed_force(row, cut, chip));
    }
    if (!cut->properties.own_force_laws) {
        warn_of_range("speed", cut->speed * MINUTE, 100, 252, "m/min", warnings);
        warn_of_range("feed", cut->feed / MM, 0.15, 0.6, "mm/rev", warnings);
        warn_of_range("depth", cut->depth / MM, LAW_LEAST_DEPTH, 4, "mm", warnings);
    }
    *forces = at_rake_angle(*forces, cut, FORCE_LAW_RAKE, warnings);
    return true;
}

static bool by_kienzle(const Cut *cut, const Chip *chip, const Exposure *exposures, int count,
                       ForcePair *forces, Warnings *warnings, Error *error) {
    double specific = cut->properties.kienzle_force, exponent = cut->properties.kienzle_exponent,
           ratio = cut->properties.thrust_ratio;
    /* Carried factors set the level, so a law need only give the trend. */
    bool carried = !isnan(cut->carried[MEASURED_CUTTING]) || !isnan(cut->carried[MEASURED_THRUST]);
    if (carried && isnan(specific)) specific = USUAL_SPECIFIC_FORCE;
    if (carried && isnan(ratio)) ratio = USUAL_THRUST_RATIO;
    if (carried && isnan(exponent)) {
        exponent = USUAL_EXPONENT;
        warn(warnings, WARNING_ESTIMATE, cut->workpiece.name,
             "%s has no kienzle_exponent, so the measured forces are carried to other cuts with "
             "%g, as an estimate",
             cut->workpiece.name, exponent);
    }
    if (!workpiece_has(cut, specific, "kienzle_force", error) ||
        !workpiece_has(cut, exponent, "kienzle_exponent", error) ||
        !workpiece_has(cut, ratio, "thrust_ratio", error))
        return false;
    material_warn_of_estimates(&cut->workpiece,
                               (const char *[]){"kienzle_force", "thrust_ratio", NULL}, warnings);
    for (int i = 0; i < count; i++)
        if (exposures[i].coating)
            warn(warnings, WARNING_BORROWED_LAW, exposures[i].coating->name,
                 "%s has no measured force law on %s, so any cooling by lower friction is missed",
                 exposures[i].coating->name, cut->workpiece.name);
    double cutting = specific * chip->width / MM * pow(chip->thickness / MM, 1 - exponent);
    *forces = at_rake_angle((ForcePair){cutting, ratio * cutting}, cut, KIENZLE_RAKE, warnings);
    return true;
}

/* Far from the laws' angles and in light cuts, their thrust grows until rake friction alone would
 * exceed the cutting power. */
static void limit_thrust(const Cut *cut, const Chip *chip, Forces *forces, Warnings *warnings) {
    double most = forces->chip_cutting *
                  (MOST_FRICTION_SHARE * chip->compression - sin(cut->rake_angle)) /
                  cos(cut->rake_angle);
    if (forces->chip_thrust <= most || most <= 0) return;
    forces->thrust -= forces->chip_thrust - most;
    forces->chip_thrust = most;
    warn(warnings, WARNING_OUTSIDE_MODEL, "cut.thrust_force",
         "this cut is far from the force law's measurements, and the thrust force is capped by an "
         "estimate; give measured forces");
}

bool forces_by_laws(const Cut *cut, const Chip *chip, const Material *substrate,
                    const Exposure *exposures, int exposure_count, ForcePair *law,
                    Warnings *warnings, Error *error) {
    *law = (ForcePair){NAN, NAN};
    if (!isnan(cut->cutting_force) && !isnan(cut->thrust_force)) return true;
    return cut->properties.tabulated
               ? by_power_laws(cut, chip, substrate, exposures, exposure_count, law, warnings,
                               error)
               : by_kienzle(cut, chip, exposures, exposure_count, law, warnings, error);
}

bool forces_divide(const Cut *cut, const Chip *chip, ForcePair law, Forces *forces,
                   Warnings *warnings, Error *error) {
    double strength = cut->properties.tensile_strength;
    if (!workpiece_has(cut, strength, "tensile_strength", error)) return false;
    double per_wear = LAND_STRESS * strength * chip->width, whole = per_wear * cut->flank_wear;
    double further = per_wear * fmax(cut->flank_wear - FORCE_LAW_WEAR * MM, 0);

    /* A law includes wear up to FORCE_LAW_WEAR. A measurement includes all of it, and so does a law
     * that a carried factor has scaled to one. */
    double cutting = cut->cutting_force, thrust = cut->thrust_force;
    if (isnan(cutting)) cutting = cut->carried[MEASURED_CUTTING] * (law.cutting + further);
    if (isnan(thrust)) thrust = cut->carried[MEASURED_THRUST] * (law.thrust + further);
    bool cutting_by_law = isnan(cutting), thrust_by_law = isnan(thrust);
    cutting = cut->force_factor * (cutting_by_law ? law.cutting : cutting);
    thrust = cut->force_factor * (thrust_by_law ? law.thrust : thrust);

    double included = fmin(whole - further, MOST_LAND_SHARE * fmin(cutting, thrust));
    *forces = (Forces){.cutting = cutting + (cutting_by_law ? further : 0),
                       .thrust = thrust + (thrust_by_law ? further : 0),
                       .chip_cutting = cutting - (cutting_by_law ? included : whole),
                       .chip_thrust = thrust - (thrust_by_law ? included : whole),
                       .flank = cutting_by_law ? included + further : whole};
    if (isnan(cut->thrust_force)) limit_thrust(cut, chip, forces, warnings);
    return true;
}

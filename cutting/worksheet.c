#include "cutting/worksheet.h"

#include "base/vector.h"
#include "cutting/chip.h"

/* The nose is ignored, and the compression is that of a rake angle of -10 degrees. */
bool worksheet_chip(const Cut *cut, const Engagement *engagement, Chip *chip, Error *error) {
    *chip = chip_measured(cut, engagement);
    chip->width = cut->depth / sin(cut->approach_angle);
    chip->thickness = cut->feed * cut->depth / chip->width;
    if (isnan(chip->compression)) chip->compression = chip_steel_compression(cut, -10);
    return chip_by_laws(cut, chip, NULL, error);
}

/* The handbook's law, as the worksheet has it: Pz = 3000 t S^0.75 V^-0.15 for a steel of 750 MPa,
 * times a correction of 1.1, with the other two forces at a half and a quarter. */
static ForcePair handbook_forces(const Cut *cut, double strength) {
    double cutting = 1.1 * pow(strength / 750e6, 0.75) * 3000 * cut->depth / MM *
                     pow(cut->feed / MM, 0.75) * pow(cut->speed * MINUTE, -0.15);
    return (ForcePair){cutting, hypot(0.5, 0.25) * cutting};
}

/* The exponent has lost its square. */
static double preheating(double f0) {
    if (f0 <= 0.001 || f0 > 2) return 0;
    return 0.23 * exp(f0 <= 0.15 ? -40 * (0.15 - f0) : -3.5 * (f0 - 0.15));
}

bool worksheet_sources(const Cut *cut, const Chip *chip, Forces *forces, Sources *sources,
                       Warnings *warnings, Error *error) {
    double strength = cut->properties.tensile_strength;
    SourceTerms terms;
    if (!workpiece_has(cut, strength, "tensile_strength", error) ||
        !forces_divide(cut, chip, handbook_forces(cut, strength), forces, warnings, error) ||
        !sources_terms(cut, chip, forces, sources, &terms, warnings, error))
        return false;
    terms.friction_rise[RAKE] *= 2;
    terms.friction_rise[FLANK] *= cut->flank_wear / chip->contact_length;
    /* The worksheet's rounded constants. */
    terms.shear_rise *= 0.996;
    for (int i = 0; i < 2; i++) sources->impedance[i] *= 1.001;
    sources_add_up(&terms, preheating(terms.revolution), sources);
    return true;
}

/* Its wedge is square, and has a tenth of the true resistance. */
Partition worksheet_partition(const Cut *cut, const Chip *chip, const Sources *sources,
                              Wedge wedge) {
    wedge.angle = G_PI / 2;
    wedge.conductivity *= 10;
    return wedge_partition(cut, chip, sources, &wedge);
}

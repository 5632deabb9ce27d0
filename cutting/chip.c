/* The chip's compression k is measured, or a power law of speed and feed. With the uncut thickness
 * a and the rake angle, Reznikov's contact length is
 *
 *     l = 2 a (k (1 - tan rake) + sec rake)
 */
#include "cutting/chip.h"

#include "base/vector.h"

bool workpiece_has(const Cut *cut, double property, const char *key, Error *error) {
    if (!isnan(property)) return true;
    return error_key(error, "cut.workpiece",
                     "the workpiece %s has no %s; give it under [materials.%s]",
                     cut->workpiece.name, key, cut->workpiece.name);
}

/* ln k is linear in the rake angle between the laws, and held beyond them. */
static double compression_by_laws(const GArray *laws, const Cut *cut, double rake_degrees) {
    double previous_angle = NAN, previous = NAN;
    for (guint i = 0; i < laws->len; i++) {
        const ChipLaw *law = &g_array_index(laws, ChipLaw, i);
        double angle = law->rake_degrees,
               here = power_law_at(law->compression, cut->speed * MINUTE, cut->feed / MM);
        if (rake_degrees <= angle)
            return i ? previous * pow(here / previous,
                                      (rake_degrees - previous_angle) / (angle - previous_angle))
                     : here;
        previous_angle = angle;
        previous = here;
    }
    return previous;
}

double chip_steel_compression(const Cut *cut, double rake_degrees) {
    return compression_by_laws(cut->properties.steel_chip_laws, cut, rake_degrees);
}

static bool find_compression(const Cut *cut, double *compression, Warnings *warnings,
                             Error *error) {
    const GArray *laws = cut->properties.chip_laws;
    double rake = cut->rake_angle / DEGREE;
    if (laws->len) {
        *compression = compression_by_laws(laws, cut, rake);
        return true;
    }
    *compression = cut->properties.chip_compression;
    /* A carried factor sets the level, so steel's law need only give the trend. */
    if (isnan(*compression) && !isnan(cut->carried[MEASURED_COMPRESSION]))
        *compression = chip_steel_compression(cut, KIENZLE_RAKE);
    if (!workpiece_has(cut, *compression, "chip_compression", error)) return false;
    material_warn_of_estimates(&cut->workpiece, (const char *[]){"chip_compression", NULL},
                               warnings);
    *compression *= chip_steel_compression(cut, rake) / chip_steel_compression(cut, KIENZLE_RAKE);
    return true;
}

Chip chip_measured(const Cut *cut, const Engagement *engagement) {
    return (Chip){.width = engagement->width,
                  .thickness = cut->feed * cut->depth / engagement->width,
                  .compression = cut->chip_compression,
                  .contact_length = cut->contact_length,
                  .approach_angle = engagement->approach_angle};
}

bool chip_by_laws(const Cut *cut, Chip *chip, Warnings *warnings, Error *error) {
    if (isnan(chip->compression)) {
        if (!find_compression(cut, &chip->compression, warnings, error)) return false;
        chip->compression *= cut_carried(cut, MEASURED_COMPRESSION);
    }
    if (chip->compression <= sin(cut->rake_angle))
        return error_key(error, "cut.chip_compression",
                         "a chip compression of %.3g leaves no shear plane at this rake angle",
                         chip->compression);
    if (isnan(chip->contact_length))
        chip->contact_length =
            cut_carried(cut, MEASURED_LENGTH) * 2 * chip->thickness *
            (chip->compression * (1 - tan(cut->rake_angle)) + 1 / cos(cut->rake_angle));
    return true;
}

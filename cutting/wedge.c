/* The powers Q that make each contact's mean rise the same from the metal's side and the tool's:
 *
 *     (R + diag Z) Q = free_rise,      R = 10 factor / (conductivity b) + the layers' resistance
 *
 * The factors are Reznikov's fits for rectangular sources on an infinite wedge, as Petryaeva (2016)
 * prints them; docs/dissertation.md explains the 10. */
#include "cutting/wedge.h"

#include "base/vector.h"

#define LOST_FACTOR 10.0

/* offset + scale eta^power log10 eta, where eta is a source's width over its length. */
typedef struct {
    double offset;
    struct {
        double scale, power;
    } narrow, wide; /* for eta below 1, and from 1 */
} ShapeFit;

static const ShapeFit own_fit = {4.88, {3.92, 0.27}, {2.64, 0.5}}, /* a contact on itself */
    mutual_fit = {0.04, {0.028, 0.22}, {0.02, 0.6}};               /* on the other */

#define WEDGE_POWER (-0.85) /* of the wedge angle in degrees, on a contact's own factor */

static double shape_factor(const ShapeFit *fit, double eta) {
    return fit->offset + (eta < 1 ? fit->narrow.scale * pow(eta, fit->narrow.power)
                                  : fit->wide.scale * pow(eta, fit->wide.power)) *
                             log10(eta);
}

static double own_factor(double eta, double wedge_degrees) {
    return shape_factor(&own_fit, eta) * pow(wedge_degrees, WEDGE_POWER);
}

/* The mutual factors' corrections, from the same fits, for a wear land `ratio` times as long as the
 * rake contact. */
static double flank_on_rake(double ratio) {
    return 2.05 * pow(ratio, 0.54);
}

static double rake_on_flank(double ratio) {
    return 2.85 - 0.89 * ratio;
}

Partition wedge_partition(const Cut *cut, const Chip *chip, const Sources *sources,
                          const Wedge *wedge) {
    double b = chip->width, l = chip->contact_length, h = cut->flank_wear;
    double beta = wedge->angle / DEGREE;
    double scale = LOST_FACTOR / (wedge->conductivity * b);
    const double *z = sources->impedance, *theta = sources->free_rise;
    double a11 = scale * own_factor(b / l, beta) + wedge->coating[RAKE] / (b * l) + z[RAKE];
    Partition partition = {.power = {theta[RAKE] / a11, 0}};
    if (h > 0) {
        double a12 = scale * shape_factor(&mutual_fit, b / h) * flank_on_rake(h / l);
        double a21 = scale * shape_factor(&mutual_fit, b / l) * rake_on_flank(h / l);
        double a22 = scale * own_factor(b / h, beta) + wedge->coating[FLANK] / (b * h) + z[FLANK];
        double determinant = a11 * a22 - a12 * a21;
        partition.power[RAKE] = (theta[RAKE] * a22 - a12 * theta[FLANK]) / determinant;
        partition.power[FLANK] = (a11 * theta[FLANK] - a21 * theta[RAKE]) / determinant;
    }
    for (int i = 0; i < 2; i++) partition.rise[i] = theta[i] - z[i] * partition.power[i];
    return partition;
}

double cutting_rise(const Cut *cut, const Chip *chip, const Partition *partition) {
    double l = chip->contact_length, h = cut->flank_wear;
    return (partition->rise[RAKE] * l + partition->rise[FLANK] * h) / (l + h);
}

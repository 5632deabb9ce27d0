/* For each kind of wear, with the sliding speed v and an activation B:
 *
 *     depth's rate = (the material's rate) v exp(-B (1 / T - 1 / WEAR_TEMPERATURE))
 *
 * and on the rake face, times the pressure over WEAR_PRESSURE. */
#include "cutting/wear_rate.h"

#include "base/vector.h"

/* Chosen on the lives and curves of validation/data. */
#define ABRASION_ACTIVATION 2000.0 /* K, for the fall of a tool's hardness */
#define LAND_WEIGHT 0.15           /* of the land's own temperature in the one that wears it */
#define STEEP_HARDNESS 420.0       /* HB, at which hardness counts twice */
/* Estimates. */
#define CRATER_CHEMICAL 2.0 /* fresh chip dissolves more than the work that has passed the edge */
#define CRATER_ABRASION 0.1 /* most of the chip sticks, and its hard particles do not slide */
#define CREEP_TIME (10 * MINUTE) /* at the limit of deformation */
#define CREEP_SPAN 25.0          /* K, for a factor of e in that time */

static double heat_factor(WearKind kind, double from, double to) {
    double activation = kind == CHEMICAL ? CHEMICAL_ACTIVATION : ABRASION_ACTIVATION;
    return exp(activation * (1 / from - 1 / to));
}

WearSpot wear_spot_changed(WearSpot spot, double speed_factor, double temperature) {
    for (WearKind kind = 0; kind < WEAR_KINDS; kind++)
        spot.sliding[kind] *= speed_factor * heat_factor(kind, spot.temperature, temperature);
    spot.temperature = temperature;
    return spot;
}

WearSpot wear_spot_on_flank(double speed, double rake, double land) {
    return wear_spot_changed((WearSpot){WEAR_TEMPERATURE, {1, 1}}, speed,
                             rake + LAND_WEIGHT * (land - rake));
}

WearSpot wear_spot_on_rake(double speed, double pressure, double temperature) {
    WearSpot stated = {WEAR_TEMPERATURE,
                       {[ABRASION] = CRATER_ABRASION, [CHEMICAL] = CRATER_CHEMICAL}};
    return wear_spot_changed(stated, speed * pressure / WEAR_PRESSURE, temperature);
}

double wear_hardness_factor(double hardness) {
    return hardness / 200 * (1 + square(square(hardness / STEEP_HARDNESS)));
}

double wear_running_in(double hone, double coating) {
    return 0.03 * MM + 0.8 * hone + 0.05 * MM * -expm1(-coating / (10 * MICRON));
}

double wear_creep_rate(double overheat) {
    return isnan(overheat) ? 0 : exp(fmin(overheat / CREEP_SPAN, 20)) / CREEP_TIME;
}

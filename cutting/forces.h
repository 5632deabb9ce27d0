/* Cutting forces from the workpiece's laws or from measurement, and the flank's part in them. */
#pragma once

#include "cutting/cut.h"

#define FORCE_LAW_RAKE 15.0 /* degrees, at which power laws hold */
#define FORCE_LAW_WEAR 0.15 /* mm, the most that their measurements had */

typedef struct {
    double cutting, thrust; /* N */
} ForcePair;

typedef struct {
    double cutting, thrust;           /* N, in all: Pz and Pn */
    double chip_cutting, chip_thrust; /* N, what is left for the chip after the flank's part */
    double flank;                     /* N, the friction on the flank */
} Forces;

/* The angle (rad) from the passive force toward the feed force, of a direction in the tool's plan.
 */
static inline double thrust_angle_of(const double direction[2], double approach_angle) {
    return approach_angle - atan2(direction[0], direction[1]);
}

/* That angle by the workpiece's power laws; NAN if it has none. */
double forces_thrust_angle(const Cut *cut, const Chip *chip, const Material *substrate,
                           const Exposure *exposures, int exposure_count);

/* Whether the workpiece has a power law for this very tool. `coating` is NULL for a bare one. */
bool forces_were_measured(const Cut *cut, const Material *substrate, const Material *coating);

/* The same for this coating on any substrate. */
bool forces_have_law(const Cut *cut, const Material *coating);

/* NAN if both forces were measured. Fails as bad input if the workpiece lacks a needed property. */
bool forces_by_laws(const Cut *cut, const Chip *chip, const Material *substrate,
                    const Exposure *exposures, int exposure_count, ForcePair *law,
                    Warnings *warnings, Error *error);

/* Divides the measured forces, or else the law's, between chip and flank. */
bool forces_divide(const Cut *cut, const Chip *chip, ForcePair law, Forces *forces,
                   Warnings *warnings, Error *error);

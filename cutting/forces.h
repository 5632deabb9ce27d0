/* Cutting forces from the workpiece's laws or from measurement, and the flank's part in them. */
#pragma once

#include "cutting/cut.h"

typedef struct {
    double cutting, thrust;           /* N, in all: Pz and Pn */
    double chip_cutting, chip_thrust; /* N, what is left for the chip after the flank's part */
    double flank;                     /* N, the friction on the flank */
} Forces;

/* Fails as bad input if the workpiece lacks a figure that is needed. */
bool forces_find(const Cut *cut, const Chip *chip, const Material *substrate,
                 const Exposure *exposures, int exposure_count, Forces *forces, Warnings *warnings,
                 Error *error);

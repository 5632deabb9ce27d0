/* A predicted chip on an edge that has worn. */
#pragma once

#include "simulation/heat/cut_model.h"

#define LEAST_WORN_LAND (0.02 * MM) /* a lower land is solved as this high */

/* Gives each lane of a solved chip its own land, and each patch the friction of what is bare under
 * it, and solves the chip again. Fails as `anchor_solve` does. */
bool worn_chip_solve(const Case *spec, const Cut *cut, CutModel *cut_model, Error *error);

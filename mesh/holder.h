/* Where a holder lies, and whether its insert fits. */
#pragma once

#include "mesh/geometry.h"

/* Of the head's plan over the insert's; an estimate, after common input-lock holders. */
#define HEAD_SCALE 1.4

/* Fails, as bad input at the key at fault, if the insert does not fit. */
bool holder_check(const Geometry *geometry, Error *error);

/* Whether a point of the holder lies beyond the overhang. */
bool holder_clamps(const Geometry *geometry, const double point[3]);

/* The least overhang, in m. */
double holder_head_length(const Geometry *geometry);

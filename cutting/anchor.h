/* Makes a predicted chip meet what was measured, by adjusting one factor for each measurement. */
#pragma once

#include "cutting/prediction.h"

/* Multiplies a workpiece's factors by those that the cut carries from another. */
void anchor_carry(const Cut *cut, Factors *factors);

/* The reverse: by how much one kind of measurement has moved its factor. */
double anchor_ratio(Factors found, Factors own, Measured kind);

/* Whether the cut has a measurement, a carried factor or a force factor. */
bool anchor_applies(const Cut *cut);

/* As `prediction_solve`, with the factors that meet the cut's measurements. Fails as bad input if
 * no sound factors do. */
bool anchor_solve(Prediction *prediction, const Cut *cut, Error *error);

/* Warns of factors that had to move so far from the workpiece's `own` that a measurement or the
 * workpiece is in doubt. */
void anchor_warn(const Prediction *prediction, Factors own, Warnings *warnings);

/* Where the limits of a search hold, for the report's picture of what is feasible. */
#pragma once

#include "postproc/draw/pictures.h"
#include "study/optimize/objective.h"

/* Each limit's excess over the first two variables, on a grid through the optimum. `trials` are
 * those of the search. NULL where it would cost new factorisations, a contour's fields or time. */
LimitsMap *limits_map(Objective objective, const GArray *trials, const Trial *best);

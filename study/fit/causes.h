/* What else would have moved a calibration's residuals, and so its values. */
#pragma once

#include "simulation/system_cache.h"
#include "study/fit/covariance.h"

/* After the values are stored in the plan. An array of Cause: the model's own errors, the friction
 * and, with [uncertainty], every other uncertain input. Sets `noise` to what an instrument would
 * leave in a residual. Collective; NULL on failure. */
GArray *causes_find(SystemCache *cache, const CellSizes *sizes, const Fitted *fitted, double *noise,
                    Error *error);

/* What a calibration leaves unsure, as the case's [[fitted]] tables. */
#pragma once

#include "study/fit/fit_quality.h"

/* A cause that the fit would have made up for. */
typedef struct {
    char *name;        /* of its stream of samples */
    double *residuals; /* their change for one standard deviation of it, weighted as they are */
} Cause;

/* `noise` is the deviation of one weighted residual, and `causes` an array of Cause. Earlier tables
 * of other keys are kept. */
void covariance_store(const Fitted *fitted, double noise, const GArray *causes, Value *document);

/* How far a run's results lie from readings. */
#pragma once

#include "postproc/result.h"
#include "study/measurements/condition.h"

/* One for each Sample of a curve, or else 1. */
int misfit_size(const Condition *condition);

/* The reading of that number. */
double misfit_reading(const Condition *condition, int index);

/* Fills the prediction for each. `start` (s) is time.start, or NAN. Fails as bad input if the
 * result has no such name. */
bool misfit_predict(const Condition *condition, const json_t *result, double start,
                    double *predicted, Error *error);

/* The root of the mean squared error. */
double misfit_rms(const Condition *condition, const double *predicted);

/* Over the mean reading. That of a curve is its rms, and so has no sign. */
double misfit_percent(const Condition *condition, const double *predicted);

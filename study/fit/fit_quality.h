/* How sure a calibration's values are. */
#pragma once

#include "study/fit/parameters.h"

typedef struct {
    const Plan *plan;
    const Parameters *parameters;
    const double *values;
    const int *first;      /* for each condition and one past the last, its first row */
    const double *weights; /* for each condition */
    const double *residuals, *jacobian; /* weighted, by rows */
} Fitted;

/* Adds `parameters` and `identifiable` to the report, and warnings to the plan. */
void fit_quality_report(const Fitted *fitted, json_t *report);

/* Of one reading: from the misfit, but never less than the repeats show. NAN if there is neither.
 */
double fit_quality_variance(const Fitted *fitted);

/* A value's size; one whose zero is only a convention is held against a size that matters. */
double fit_quality_scale(const char *path, double value);

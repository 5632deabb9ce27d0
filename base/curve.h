/* A quantity that is constant, or tabulated against another and linear between the rows. */
#pragma once

#include "base/value.h"

typedef struct {
    int count; /* 1 for a constant */
    struct {
        double x, y;
    } row[]; /* by rising x */
} Curve;

/* From a number or a checked list of [x, y] rows; NULL from NULL. The caller frees it with g_free.
 */
Curve *curve_from_value(const Value *value, double x_factor);
Curve *curve_constant(double y);
Curve *curve_copy(const Curve *curve);

/* Holds the end values beyond the table. `slope` may be NULL. */
double curve_at(const Curve *curve, double x, double *slope);

double curve_integral(const Curve *curve, double from, double to);

/* The outlines of a grid's values at some levels. */
#pragma once

#include "postproc/draw/levels.h"

/* Values by rows on a grid whose points lie at `xs` and `ys`, or at whole numbers if NULL. */
typedef struct {
    int columns, rows;
    const float *values;
    const double *xs, *ys;
} ValueGrid;

/* The outline of all that is at or above a level, as an SVG path. The caller frees it. */
char *isolines_path(const ValueGrid *grid, double level);

/* Fills every band, with lines of this width between them. */
void isolines_fill(GString *svg, const ValueGrid *grid, const Levels *levels, double line);

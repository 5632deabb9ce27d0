/* Fits an Outline to the points of an insert seen in plan. */
#pragma once

#include "cutting/outline.h"
#include "mesh/hull.h"

/* The points are in a frame whose origin is near the working corner and whose x runs roughly along
 * the main edge. Finds the true sharp `corner` and the edge's `heading` (rad) in that frame, and
 * the outline in the frame that they define. Fails as bad input. */
bool trace_outline(GArray *points, Outline *outline, double corner[2], double *heading,
                   Error *error);

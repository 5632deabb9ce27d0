/* Fits an Outline to the points of an insert seen in plan. */
#pragma once

#include "cutting/outline.h"
#include "mesh/hull.h"

/* The outline stays in the frame of the points, and begins at any corner. Returns false if they are
 * neither round nor have straight edges. */
bool trace_outline(GArray *points, Outline *outline);

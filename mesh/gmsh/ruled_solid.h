/* A solid through a row of outlines, as `cad_loft` makes one. That gives a spline for each flat
 * side, and boolean operations on those take several times as long as on the planes that it has
 * here. */
#pragma once

#include "mesh/gmsh/cad.h"

typedef struct {
    Outline outline;
    double z; /* m */
} LevelOutline;

/* The outlines have the same corners, and the first and the last are closed by planes. */
int ruled_solid(Cad *cad, const LevelOutline *contours, int count);

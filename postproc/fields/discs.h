/* Means over a small disc around each vertex of the insert's surface. A stress is singular at an
 * edge or a rim, so its highest mean has a meaning where its highest value has none. */
#pragma once

#include "solver/patch.h"

typedef struct {
    double value; /* NAN if there is none */
    double at[3]; /* m */
} Extreme;

/* Keeps the higher. */
void extreme_offer(Extreme *extreme, double value, const double at[3]);

typedef struct {
    const Mesh *mesh;        /* borrowed */
    double diameter;         /* m */
    double (*normals)[3][3]; /* for each facet, at its corners */
    GArray *discs, *pieces;
} Discs;

/* A disc stays on one face, and does not reach round an edge. */
Discs *discs_create(const Mesh *mesh, double diameter);
void discs_destroy(Discs *discs);

/* Offers each disc's mean of a field that is linear on each facet: `values` has three for each, at
 * its corners, or NAN where the field does not exist. */
void discs_offer(const Discs *discs, const double *values, Extreme *highest);

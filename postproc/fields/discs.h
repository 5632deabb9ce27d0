/* Means over a small disc around each vertex of the insert's surface. A stress is singular at an
 * edge or a rim, so its highest mean has a meaning where its highest value has none. */
#pragma once

#include "base/tensor.h"
#include "solver/patch.h"

typedef struct {
    double value; /* NAN if there is none */
    double at[3]; /* m */
} Extreme;

/* Keeps the higher. */
void extreme_offer(Extreme *extreme, double value, const double at[3]);

typedef struct {
    int node;
    double normal[3];
    guint first, end; /* of its pieces */
} Disc;

typedef struct {
    const Mesh *mesh;        /* borrowed */
    double diameter;         /* m */
    double (*normals)[3][3]; /* for each facet, at its corners */
    GArray *discs, *pieces;
} Discs;

/* A disc stays on one face, and does not reach round an edge. */
Discs *discs_create(const Mesh *mesh, double diameter);
void discs_destroy(Discs *discs);

/* A disc's mean of a stress that has three `corners` on each facet where it `exists`. Where the
 * face curves, each is first turned to the disc's normal. False if there is none at the disc's
 * vertex. */
bool discs_mean(const Discs *discs, const Disc *disc, const Tensor *corners, const bool *exists,
                Tensor *mean);

/* The directions in which a layer grows, so that it has its true thickness on every face. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    double at[TRIANGLE_NODES][3];
} Offsets;

/* The unit normals at a facet's nodes. */
Offsets offsets_normal(const Mesh *mesh, const Facet *facet);

/* For each node of the covered facets, how far it moves for each unit of thickness. Faces that meet
 * at an edge are mitred. The caller frees the array. */
double (*offsets_mitred(const Mesh *mesh, const bool *covered))[3];

/* From a raw mesh to a finished mesh. */
#pragma once

#include "mesh/mesh.h"
#include "mesh/raw_mesh.h"

/* The raw mesh's vertices must be in the case's frame, in m. Adds the mid-side nodes, parts the
 * bodies at their joints, and labels the facets with face and zones. */
Mesh *mesh_build(const RawMesh *raw, const Geometry *geometry, Error *error);

/* The steps of `mesh_build`, each in its own file. */

/* Adds a Joint wherever facets that share no nodes lie face to face. Here and below, `source` gives
 * each facet's raw triangle, or -1. */
void mesh_tie(Mesh *mesh, const RawMesh *raw, const int *source, GArray *joints);

void mesh_label(Mesh *mesh, const RawMesh *raw, const int *source, const Geometry *geometry);

/* Flattens curved edges as far as needed to keep every Jacobian positive. */
bool mesh_untangle(Mesh *mesh, Error *error);

/* Renumbers the nodes by recursive bisection, and sorts the cells to match. */
void mesh_order(Mesh *mesh);

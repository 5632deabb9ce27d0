/* The insert within its skin. The mesh's own nodes move inward, so a skin needs no new mesh. */
#pragma once

#include "mesh/mesh.h"

/* Moves `x`, a copy of the mesh's nodes, so that the rake face and the flanks recede by `depth` (m)
 * and the seat stays. A hone moves as a whole. Fails as bad input if a cell would fold. */
bool core_shrink(const Mesh *mesh, const Geometry *geometry, double depth, double (*x)[3],
                 Error *error);

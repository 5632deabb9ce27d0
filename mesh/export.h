/* The coated mesh as a Gmsh file, for other solvers. */
#pragma once

#include "mesh/coated.h"

/* Writes MSH 4.1 in mm. Volumes are named substrate, shim, holder and layer_N; the outer surface is
 * named by face and by zone. Node n + 1 is unknown n. */
bool mesh_export(const Coated *coated, const Geometry *geometry, const char *path, Error *error);

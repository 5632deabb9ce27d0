/* The pieces of a mesh file: each connected part of each of its volumes. */
#pragma once

#include "mesh/import/piece.h"
#include "mesh/raw_mesh.h"

/* Takes a mesh whose pieces are its volumes. Drops cells that stand twice, as in a version 2 file
 * with a volume in two groups, and parts the volumes. Fails as bad input if there are too many. */
bool raw_mesh_find_pieces(RawMesh *raw, Error *error);

/* `unit` is in m. */
GArray *raw_mesh_pieces(const RawMesh *raw, double unit);

/* Gives each cell its piece's body, and drops those that have none. */
void raw_mesh_cast(RawMesh *raw, const Roles *roles);

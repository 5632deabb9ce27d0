/* Takes a raw mesh out of a session with Gmsh. */
#pragma once

#include "mesh/gmsh/holder_solid.h"
#include "mesh/raw_mesh.h"

/* Takes the linear mesh of the Parts from the session, with its surface bent onto the CAD faces. */
bool raw_mesh_from_parts(Cad *cad, GArray *parts, RawMesh *raw, Error *error);

/* Takes a loaded mesh file, and finds its pieces. Volumes named layer_N are left out, and the
 * triangles on them are moved down to the substrate, so that an export reads back. */
bool raw_mesh_from_file(Cad *cad, RawMesh *raw, Error *error);

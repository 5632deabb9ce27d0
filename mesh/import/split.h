/* Refines a mesh file where its cells are far too large for the cut. */
#pragma once

#include "mesh/raw_mesh.h"
#include "mesh/sizing.h"

/* The mesh is in the case's frame, in m. Its shape and its groups stay as they are. Returns the
 * length (m) of the cells that it had at the contact, or 0 if those were fine enough to keep. */
double raw_mesh_split(RawMesh *raw, const Sizing *sizing, double refine);

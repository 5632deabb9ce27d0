/* Measures the solids of a loaded CAD file. */
#pragma once

#include "mesh/gmsh/cad.h"
#include "mesh/import/piece.h"

/* A Piece for each solid, in Gmsh's order. */
GArray *solid_pieces(Cad *cad);

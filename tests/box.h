/* A box of even cells, for solver tests that no case file can state. */
#pragma once

#include "mesh/mesh.h"

/* Its top is the rake face at z = 0, and its bottom the seat. Sizes are in m. */
Mesh *box_mesh(double side, double thickness, int across, int down);

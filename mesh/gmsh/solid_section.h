/* Sections through the solids of a CAD file. */
#pragma once

#include "mesh/gmsh/cad.h"
#include "mesh/import/section.h"

/* As `section_read_stations`, for the surveyed file that the session holds. It moves the solids. */
int solid_section_read_stations(Cad *cad, ImportedGeometry *imported, bool all);

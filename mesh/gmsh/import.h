/* Loads the user's CAD file or Gmsh mesh into a session. */
#pragma once

#include "mesh/gmsh/holder_solid.h"
#include "mesh/import/format.h"
#include "mesh/imported_geometry.h"

/* A CAD file is scaled, and its loose faces are sewn into solids. Fails as bad input. */
bool import_file(Cad *cad, const char *path, const GeometryFile *file, double scale, Error *error);

/* Moves the loaded solids into the case's frame, or its mirror image, and sets `cad->flip`. Lists
 * those that have a role as Parts, and removes the rest. */
void import_place(Cad *cad, const ImportedGeometry *imported, const uint8_t *grades, GArray *parts);

/* The name of a physical group, made fit for a result path. The caller frees it. */
char *import_group_name(Cad *cad, const int group[2]);

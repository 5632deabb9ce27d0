/* Reads the profile of a file's rake face from sections through its insert. */
#pragma once

#include "mesh/imported_geometry.h"
#include "mesh/raw_mesh.h"

/* An upright plane, square to the edge, in the case's frame. */
typedef struct {
    double point[2], inward[2]; /* m: on the outline, and the direction */
    double length;              /* m, that is read */
} SectionPlane;

/* A straight piece of the insert's surface in that plane. */
typedef struct {
    double end[2][2]; /* m: inward, and the height z */
} SectionPiece;

/* Appends the SectionPieces in a plane. */
typedef void (*SectionSource)(void *context, const SectionPlane *plane, GArray *pieces);

/* Fills the stations of a surveyed file: all along the edge, or one. Where no section can be read,
 * the face is taken as flat. Returns how many were read. */
int section_read_stations(ImportedGeometry *imported, bool all, SectionSource source,
                          void *context);

/* A SectionSource, whose context is a RawMesh that is in the case's frame. */
void section_of_mesh(void *raw, const SectionPlane *plane, GArray *pieces);

/* Finding points in a mesh. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    int facet;       /* -1 if the mesh has none of the faces */
    double at[2];    /* in the facet's own coordinates */
    double x[3];     /* m */
    double distance; /* m */
} SurfacePoint;

/* The nearest point of some faces, in space or in plan. At a joint the insert wins. */
SurfacePoint mesh_nearest(const Mesh *mesh, const double point[3], unsigned faces, bool in_plan);

/* The tetrahedron that holds a point, with its shape functions there; or -1. */
int mesh_locate(const Mesh *mesh, const double point[3], double shape[TET_NODES]);

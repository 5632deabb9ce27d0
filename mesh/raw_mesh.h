/* A mesh as Gmsh holds it: straight tetrahedra, and surface triangles that may be curved. */
#pragma once

#include "mesh/geometry.h"

typedef struct {
    int vertex[4];
    Body body;
    int grade;
    int piece; /* of a mesh file */
} RawCell;

typedef struct {
    int node[6];     /* the last three are -1 on a flat triangle */
    int surface;     /* the CAD face, counted from 0 */
    unsigned face;   /* as a group's name gives it, or 0 */
    uint64_t groups; /* one bit for each entry of RawMesh.groups */
} RawTriangle;

typedef struct {
    int vertex_count;      /* mid-side nodes included */
    double (*vertices)[3]; /* in Gmsh's units and frame */
    GArray *cells, *triangles;
    GArray *bends; /* of int[3]: an edge's ends and its mid-side node, from quadratic cells */
    int surface_count;
    bool from_cad;     /* each surface is one smooth face */
    GPtrArray *groups; /* names */
    GPtrArray *pieces; /* names, of a mesh file's */
    int layer_count;   /* of an exported mesh */
} RawMesh;

void raw_mesh_clear(RawMesh *raw);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RawMesh, raw_mesh_clear)

/* The quadratic mesh of the uncoated tool. Bodies that touch have their own nodes on each side. */
#pragma once

#include "mesh/element.h"
#include "mesh/geometry.h"

typedef struct {
    int node[TET_NODES];
    uint8_t body;
    bool curved;
} Tet;

/* A surface triangle, anticlockwise seen from outside. */
typedef struct {
    int node[TRIANGLE_NODES];
    int across[TRIANGLE_NODES]; /* at a joint, the other body's nodes at the same places */
    int8_t body, touches;       /* `touches` is the other body, or -1 on a free face */
    uint8_t face;
    uint64_t zones; /* one bit for each zone of the geometry */
} Facet;

/* Nodes that are near in number are near in space, so a range of them is a compact part. */
typedef struct {
    int node_count, tet_count, facet_count;
    double (*x)[3]; /* m */
    Tet *tets;
    Facet *facets;
} Mesh;

Mesh *mesh_allocate(int node_count, int tet_count, int facet_count);
void mesh_destroy(Mesh *mesh);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Mesh, mesh_destroy)

void mesh_gather(const Mesh *mesh, const int *nodes, int count, double (*x)[3]);

/* Finds the middle of a facet and its normal there. Returns its area, roughly. */
double facet_centre(const Mesh *mesh, const Facet *facet, double centre[3], double normal[3]);

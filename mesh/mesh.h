/* The quadratic mesh of the uncoated tool. Bodies that touch have their own nodes on each side. */
#pragma once

#include "mesh/element.h"
#include "mesh/geometry.h"

typedef struct {
    int node[TET_NODES];
    uint8_t body;
    uint8_t grade; /* 0 for the body's own material */
    bool behind_tip;
    bool curved;
} Tet;

/* A surface triangle, anticlockwise seen from outside. */
typedef struct {
    int node[TRIANGLE_NODES];
    int8_t body, touches; /* `touches` is the body over most of it, or -1 on a free face */
    uint8_t face;
    uint8_t grade;   /* of the cell under it, */
    bool behind_tip; /* and likewise */
    uint64_t zones;  /* one bit for each zone of the geometry */
} Facet;

enum { JOINT_CORNERS = 6 };

/* The convex polygon that two facets of touching bodies have in common. */
typedef struct {
    int facet[2], count;
    double at[2][JOINT_CORNERS][2]; /* its corners, in each facet's own coordinates */
} Joint;

/* Nodes that are near in number are near in space, so a range of them is a compact part. */
typedef struct {
    int node_count, tet_count, facet_count, joint_count;
    double (*x)[3]; /* m */
    Tet *tets;
    Facet *facets;
    Joint *joints;
    double split_from; /* m: the cells that a file had at the contact, if they were split; or 0 */
} Mesh;

/* Zeroed arrays for the counts in `sizes`. */
Mesh *mesh_allocate(Mesh sizes);
void mesh_destroy(Mesh *mesh);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Mesh, mesh_destroy)

void mesh_gather(const Mesh *mesh, const int *nodes, int count, double (*x)[3]);

/* Finds the middle of a facet and its normal there. Returns its area, roughly. */
double facet_centre(const Mesh *mesh, const Facet *facet, double centre[3], double normal[3]);

typedef struct {
    double area;                     /* m2 */
    double shape[2][TRIANGLE_NODES]; /* on each of the two facets */
} JointPoint;

enum { JOINT_POINTS = 6 * (JOINT_CORNERS - 2) };

/* Fills a joint's quadrature points, and returns their number. */
int joint_points(const Mesh *mesh, const Joint *joint, JointPoint points[JOINT_POINTS]);

double joint_area(const Mesh *mesh, const Joint *joint);

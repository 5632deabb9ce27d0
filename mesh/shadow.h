/* A facet taken as flat, and the shadows of points on it. */
#pragma once

#include "mesh/box_tree.h"
#include "mesh/mesh.h"

typedef struct {
    int facet;
    double corner[3][3]; /* m */
    double normal[3];
    double area; /* m2 */
} Flat;

Flat flat_of(const Mesh *mesh, int facet);

Box flat_box(const Flat *flat, double margin);

/* Where the line through a point along a unit direction meets the facet's plane, in the facet's
 * own coordinates. Returns how far along that direction the point lies beyond the plane. */
double flat_shadow(const Flat *flat, const double point[3], const double direction[3],
                   double at[2]);

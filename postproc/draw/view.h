/* Parallel projection, and curved facets as flat tiles. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    double corner[3];         /* m, the top left */
    double right[3], down[3]; /* unit directions */
    double step;              /* m, between the picture's points */
} View;

/* In steps: right, down, and into the picture. */
void view_project(const View *view, const double point[3], double out[3]);
void view_project_facet(const View *view, const Mesh *mesh, int facet,
                        double out[TRIANGLE_NODES][3]);

enum { TILE_STEPS = 6, TILE_POINTS = (TILE_STEPS + 1) * (TILE_STEPS + 2) / 2 };

/* A facet with each side cut into `steps`. */
typedef struct {
    int point_count, tile_count;
    int place[TILE_POINTS][2]; /* in steps along its own two coordinates */
    double shape[TILE_POINTS][TRIANGLE_NODES];
    int tiles[TILE_STEPS * TILE_STEPS][3];
} Tiling;

Tiling tiling_create(int steps);

/* The points of a facet with its nodes at `x`. */
void tiling_place(const Tiling *tiling, double x[TRIANGLE_NODES][3], double points[TILE_POINTS][3]);

/* Whether a facet's middle nodes lie off its straight sides by more than `tolerance`. */
bool facet_is_bent(double x[TRIANGLE_NODES][3], double tolerance);

/* The point at a share of the way along one side. */
void facet_side_point(double x[TRIANGLE_NODES][3], int side, double share, double point[3]);

/* The whole-numbered points within the box of some projected points and within a grid, as first
 * column and row, and last. Returns whether there are any. */
bool view_box(double (*x)[3], int count, int columns, int rows, int box[4]);

/* A part of the surface that need not follow the cells' edges, as quadrature points. */
#pragma once

#include "mesh/coated.h"

enum { PATCH_BOUNDS = 4, FACET_POINTS = 6 };

/* The part of some faces in which every bound is positive. */
typedef struct {
    unsigned faces;
    double centre[3], radius; /* m, a ball that holds it */
    double tolerance;         /* m, on the place of its rim */
    /* Continuous distances in m. Those that are not set stay positive. */
    void (*bounds)(const void *context, const double x[3], double bounds[PATCH_BOUNDS]);
    const void *context;
} Region;

typedef struct {
    int facet;
    double area; /* m2 */
    double shape[TRIANGLE_NODES];
} PatchPoint;

typedef struct {
    GArray *points; /* of PatchPoint */
    GArray *means;  /* the same as one point on each facet, which serves loads and means */
    GArray *marks;  /* of PatchPoint with no area: the nodes inside, and corners of the rim */
    double area;    /* m2; 0 if the region misses the surface */
} Patch;

Patch patch_create(const Mesh *mesh, const Region *region);

enum { PIECE_CORNERS = 2 * (3 + PATCH_BOUNDS) };

typedef struct {
    double at[2];    /* in the facet's own coordinates */
    double place[2]; /* m, on a chart of the region */
} Corner;

/* Receives a region as convex pieces, facet by facet, on each of which its chart is linear. */
typedef struct {
    void (*chart)(const void *context, const double x[3],
                  double place[2]); /* the Region's context */
    double tolerance;               /* m, on that linearity */
    /* `scale` is the true area for each unit of area in the facet's coordinates. */
    void (*take)(void *context, int facet, const Corner *corners, int count, double scale);
    void *context;
} Charting;

/* As `patch_create`, and hands out the pieces. */
Patch patch_chart(const Mesh *mesh, const Region *region, const Charting *charting);

/* The copy shares the points, which are never changed. */
Patch patch_share(const Patch *patch);

void patch_clear(Patch *patch);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Patch, patch_clear)

/* The quadrature points of a whole facet. */
void patch_facet_points(const Mesh *mesh, int facet, PatchPoint points[FACET_POINTS]);

/* One point that stands for some of one facet, in whatever is linear in the field. */
PatchPoint patch_points_mean(const PatchPoint *points, guint count);

/* The weight of a facet's corner at a point, in a field that is linear on the facet. */
static inline double patch_point_corner_share(const PatchPoint *point, int corner) {
    return point->shape[corner] +
           (point->shape[3 + corner] + point->shape[3 + (corner + 2) % 3]) / 2;
}

/* Fields have a value for each unknown, and are read and loaded on top of the coating. */
static inline double patch_point_value(const PatchPoint *point, const Coated *coated,
                                       const double *field) {
    double value = 0;
    for (int i = 0; i < TRIANGLE_NODES; i++)
        value += point->shape[i] * field[coated->outer[point->facet][i]];
    return value;
}

static inline void patch_point_load(const PatchPoint *point, const Coated *coated, double power,
                                    double *load) {
    for (int i = 0; i < TRIANGLE_NODES; i++)
        load[coated->outer[point->facet][i]] += power * point->shape[i];
}

double patch_mean(const Patch *patch, const Coated *coated, const double *field);

/* Spreads exactly `power` evenly over the patch. */
void patch_load(const Patch *patch, const Coated *coated, double power, double *load);

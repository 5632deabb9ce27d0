/* Convex polygons in plan. A polygon is a GArray of Point, anticlockwise. */
#pragma once

#include <glib.h>

typedef struct {
    double x[2];
} Point;

#define POINT(array, i) (g_array_index(array, Point, (i) % (array)->len).x)

GArray *points_create(void);
void points_add(GArray *points, double x, double y);

/* Sorts `points`, and returns their hull without corners that bulge less than `tolerance`. */
GArray *hull_of(GArray *points, double tolerance);

double hull_area(const GArray *hull);

/* The least distance between two parallel lines that hold it, and the greatest between corners. */
double hull_width(const GArray *hull);
double hull_length(const GArray *hull);

/* Keeps the part in which normal . x >= offset. */
void hull_clip(GArray *hull, const double normal[2], double offset);

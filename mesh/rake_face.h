/* The rake face's profile along the engaged side of an insert, whether built in or from a file. */
#pragma once

#include "mesh/geometry.h"

/* A section of the face at one place of the edge. */
typedef struct {
    double along; /* m of edge from where the nose meets the main edge; negative on the nose */
    double hone;  /* m, the radius that a file has there; else NAN */
    RakeProfile profile;
} RakeStation;

/* A point of the edge in plan, and the direction inward from it. */
void rake_face_line(const Outline *outline, double along, double point[2], double inward[2]);

typedef struct {
    RakeStation before, after;
    double onward; /* the share of the way */
} StationPair;

/* Those on either side of the edge's nearest place to a point in plan. */
StationPair rake_face_stations(const Geometry *geometry, const double point[2]);

/* The nearer of them. */
RakeStation rake_face_station(const Geometry *geometry, const double point[2]);

/* The one where the main edge begins. */
RakeStation rake_face_main_station(const Geometry *geometry);

/* The height z (m) of the edge. A file that has been read at one place only is taken as flat. */
double rake_face_edge_height(const Geometry *geometry);

/* The height of the face behind the chamfer over a point in plan, likewise. */
double rake_face_height(const Geometry *geometry, const double point[2]);

/* How far (m) the lowest point of a built-in face behind its chamfer lies below z = 0. */
double rake_face_depth(const Geometry *geometry);

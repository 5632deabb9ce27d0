/* An insert in plan: a convex polygon with rounded corners, and a hole. Corner 0 is the working
 * corner, at the origin; the main edge runs from it along +x. */
#pragma once

#include "base/error.h"

enum { OUTLINE_CORNERS = 16 };

typedef struct {
    int count;
    bool round;                        /* a circle, held as a square rounded to its middle */
    double corner[OUTLINE_CORNERS][2]; /* m, anticlockwise, before rounding */
    double radius[OUTLINE_CORNERS];    /* m */
    double centre[2];                  /* m */
    double hole;                       /* m, the diameter */
} Outline;

/* The arc at one corner. With no radius all three points are the corner. */
typedef struct {
    double start[2], centre[2], end[2]; /* m */
} Rounding;

/* `shape` is an ISO 1832 letter. Fails if the nose or the hole does not fit. */
bool outline_of_shape(char shape, double inscribed_circle, double nose_radius, double hole,
                      Outline *outline, Error *error);

/* The included angle at a corner, in radians. */
double outline_angle(const Outline *outline, int corner);

/* The unit direction of the side that leaves a corner. Returns its length. */
double outline_side(const Outline *outline, int corner, double direction[2]);

Rounding outline_rounding(const Outline *outline, int corner);

/* In m2, with its corners rounded. The hole is ignored. */
double outline_area(const Outline *outline);

/* The distance of a point inside the edge; negative outside. The hole is ignored. */
double outline_depth(const Outline *outline, const double point[2]);

bool outline_holds(const Outline *outline, const double point[2]);

/* Moves every side inward and shrinks every radius by `shrink`. False if nothing is left. */
bool outline_inset(const Outline *outline, double inward, double shrink, Outline *inner);

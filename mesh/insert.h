/* The sections of a built-in insert. */
#pragma once

#include "mesh/geometry.h"

/* Fails, as bad input at the key at fault, if the dimensions leave no solid. */
bool insert_check(const Geometry *geometry, Error *error);

/* The outline of a checked insert at a depth (m) below the rake face. */
Outline insert_section(const Geometry *geometry, double depth);

/* The outline of the rake face at a distance (m) from the edge. Returns false if there is no room
 * for it. */
bool insert_contour(const Geometry *geometry, double inward, Outline *contour);

/* The distance (m) from the edge up to which those contours follow the nose. */
double insert_nose_reach(const Geometry *geometry);

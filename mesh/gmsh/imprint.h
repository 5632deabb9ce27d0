/* Joins the parts, and draws the zones' rims on the insert so that cells end on them. */
#pragma once

#include "mesh/gmsh/holder_solid.h"

/* The pieces of the insert's faces that lie within the rims. Call it while the model holds
 * only the insert and the `others`, which are Parts. Returns pairs of dimension and tag; the caller
 * frees the array. */
GArray *imprint_zones(Cad *cad, const Geometry *geometry, const GArray *others);

/* Cuts a file's own holder in two where its clamp begins. */
void imprint_clamp(Cad *cad, const Geometry *geometry, GArray *parts);

/* Makes the Parts share their faces with each other and with `patches`. Their tags change. */
void imprint_join(Cad *cad, GArray *parts, GArray *patches);

/* Divides the insert, which is the first of the Parts, into its tip and the rest. */
void imprint_tip(Cad *cad, const Geometry *geometry, GArray *parts);

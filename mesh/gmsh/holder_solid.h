/* The solids of a holder: a shim, a head with the pocket, and a shank that is partly clamped. */
#pragma once

#include "mesh/gmsh/cad.h"
#include "mesh/holder.h"

/* A solid of the model, and the body that it belongs to. */
typedef struct {
    int tag;
    Body body;
    int grade;
} Part;

/* Appends the Parts. They touch each other and the insert, but are not yet joined. */
void holder_build(Cad *cad, const Geometry *geometry, GArray *parts);

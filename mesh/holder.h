/* The solids of a holder: a shim, a head with the pocket, and a shank that is partly clamped. */
#pragma once

#include "mesh/cad.h"
#include "mesh/geometry.h"

/* A solid of the model, and the body that it belongs to. */
typedef struct {
    int tag;
    Body body;
} Part;

/* Fails, as bad input at the key at fault, if the insert does not fit. Needs no session. */
bool holder_check(const Geometry *geometry, Error *error);

/* Appends the Parts. They touch each other and the insert, but are not yet joined. */
void holder_build(Cad *cad, const Geometry *geometry, GArray *parts);

bool holder_clamps(const Holder *holder, const double point[2]);

/* The least overhang, in m. */
double holder_head_length(const Geometry *geometry);

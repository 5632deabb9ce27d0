/* The cutting forces, as pressure and friction on the mesh. */
#pragma once

#include "cutting/traction.h"
#include "simulation/heat/loads.h"

/* False where a prescribed flux comes with no measured forces. */
bool contact_forces_known(const CutModel *cut_model);

/* At a point (m) of the rake contact. `flow` is how far it lies from the edge, and is NAN if the
 * point is off the contact. */
Traction contact_forces_at(const Case *spec, const CutModel *cut_model, const double x[3],
                           double *flow);

/* The directions in which the chip presses on the rake contact, and slides along it. */
typedef struct {
    double into[3], along[3];
    double rake_angle; /* rad, of that plane */
} FaceAxes;

/* Adds both contacts' forces (N) to a load on `coated`. Their patterns are the model's, and are
 * scaled so that their sum is exactly the cutting force and the thrust. */
FaceAxes contact_forces_lay(const ContactSite *site, Cover rake, const Coated *coated,
                            double *load);

/* The cutting force and the thrust that a reaction (N) of the supports balances. */
ForcePair contact_forces_balanced(const FaceAxes *axes, const double reaction[3]);

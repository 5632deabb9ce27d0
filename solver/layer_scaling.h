/* The factorised matrix has a typical conductivity for each layer. This corrects a solve with it
 * for the conductivities that the layers have at some rise, which makes it a better preconditioner.
 */
#pragma once

#include "solver/physics.h"

/* Of what lies above and below in each column of the coating. NULL if no layer has a k(T). */
GArray *layer_scaling_create(const Coated *coated, const Physics *physics, const double *rise);

/* `change` is a change to that rise. */
void layer_scaling_apply(const GArray *scaling, int unknowns, double *change);

/* What the factorised matrix leaves out: the rest of k(T), and the rest of radiation. */
#pragma once

#include "solver/contacts.h"

/* Adds the heat (W) that leaves each of this rank's unknowns to `outflow`. With a `direction`, adds
 * the derivative along it instead. The sinks are taken off `contacts`, which may be NULL. */
void nonlinear_add(System *system, const Contacts *contacts, const double *rise,
                   const double *direction, double *outflow);

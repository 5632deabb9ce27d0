/* The maximum principle: a tool is no hotter than what touches it, and no colder than its sinks.
 *
 * A contact's rim cuts through cells, which overshoot there by a share of the step. That would show
 * in the peak wherever a contact's temperature is level, as it is near melting. Cutting the field
 * off at bounds that the exact one obeys can only bring it nearer. The upper one holds where the
 * two sides are matched point by point, so only for contacts with a ChipCoupling. */
#pragma once

#include "solver/contacts.h"

typedef struct {
    double low, high; /* K */
} Bounds;

/* Those of the sinks, and of a tool that starts at ambient. */
Bounds bounds_of_sinks(const System *system);

/* Raises them to hold the chip's rises at the present powers. It arrives at ambient. */
void bounds_widen(Bounds *bounds, const Contacts *contacts);

/* Both at once. */
Bounds bounds_steady(const System *system, const Contacts *contacts);

/* Under `contacts`, which may be NULL, a chip's local bounds apply too. */
void bounds_apply(Bounds bounds, const System *system, const Contacts *contacts, double *rise);

/* What holds the insert, while leaving it free to expand.
 *
 * The seat is rigid and has no friction. The walls of the bore and the pocket take what acts along
 * the seat, spread over them by statics; where there are none, the seat's own area does. */
#pragma once

#include "solver/rows.h"

typedef struct {
    bool *bears;      /* for each facet, whether it lies on the seat */
    double stiffness; /* Pa/m, of the seat and of welds */
    /* For each unknown, in m2: */
    double *seat_area, *wall_area;
    /* Of the walls: */
    double area, centre[2], polar_moment; /* m2, m, m4 */
    /* Springs on three rows stop the motions that the seat leaves free. They carry no load. */
    int pins[3];
    double pin_stiffness; /* N/m */
} Supports;

/* `modulus` (Pa) is the substrate's. Fails as bad input if there is no seat; clear it even then. */
bool supports_create(const Coated *coated, double modulus, Supports *supports, Error *error);
void supports_clear(Supports *supports);

/* Adds the seat, the pins, and the welds between parts of the insert to this rank's entries. */
void supports_add_springs(const Supports *supports, const Rows *rows, const Coated *coated,
                          double *values);

/* Adds to a load what the walls answer it with, and gives the sum (N) of that in x and y. */
void supports_balance(const Supports *supports, const Coated *coated, double *load,
                      double reaction[3]);

/* Adds the springs' forces to `reaction`. Then moves a displacement rigidly, so that the walls stay
 * where they were on average. */
void supports_settle(const Supports *supports, const Coated *coated, double *displacement,
                     double reaction[3]);

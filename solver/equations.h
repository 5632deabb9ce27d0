/* The whole problem as Newton's method sees it, in the steady state or in time: its residual, its
 * exact Jacobian as an operator, and a factorisation with matched contacts as the preconditioner.
 */
#pragma once

#include <petscsnes.h>

#include "solver/contacts.h"

typedef struct {
    System *system;
    Contacts *contacts;       /* NULL while the tool is out of the cut */
    const double *steady;     /* in time, the rise that contact_film.h counts from; else NULL */
    double fluid_scale;       /* of the fluids' rises */
    Mat capacity;             /* borrowed; NULL in the steady state */
    double shift;             /* 1/s, the weight of the capacity in the Jacobian */
    Linear *linear;           /* borrowed: the preconditioner's matrix, and its contacts */
    const Matching *matching; /* NULL if the matrix holds them itself */
    GArray *layer_scaling;    /* at the Jacobian's rise; NULL in time, or with no k(T) in a layer */
    Mat jacobian;
    Vec solution, residual;
    double *base, *field, *outflow; /* whole fields: the Jacobian's rise, and two for scratch */
} Equations;

/* `equations` must stay where it is until it is cleared. */
PetscErrorCode equations_create(System *system, Contacts *contacts, Equations *equations);
void equations_clear(Equations *equations);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Equations, equations_clear)

/* The heat (W) that leaves each unknown, without what is stored. */
PetscErrorCode equations_residual(Equations *equations, Vec rise, Vec residual);

/* Makes `jacobian` that of this rise. */
PetscErrorCode equations_linearise(Equations *equations, Vec rise);

/* Gives the Newton solver its Krylov method and preconditioner. */
PetscErrorCode equations_precondition(Equations *equations, SNES snes, double tolerance);

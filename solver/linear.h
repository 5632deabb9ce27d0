/* Solves with one symmetric positive definite matrix, by factorisation or by multigrid. */
#pragma once

#include <petscksp.h>

#include "solver/rows.h"

typedef struct {
    const Rows *rows; /* borrowed */
    KSP ksp;
    Vec load, solution, residual;
    bool direct;
} Linear;

/* Whether a factorisation is the faster way to make about this many solves. */
bool linear_prefers_direct(int unknowns, double solves);

/* Later changes of the matrix's values take effect at the next solve. */
PetscErrorCode linear_create(const Rows *rows, const Coated *coated, Mat matrix, bool direct,
                             Linear *linear);
void linear_clear(Linear *linear);

/* Replaces `count` whole loads, stored one after another, by their solutions. Collective. Returns
 * PETSC_ERR_NOT_CONVERGED if it cannot meet the relative tolerance. */
PetscErrorCode linear_solve(Linear *linear, int count, double *fields, double tolerance);

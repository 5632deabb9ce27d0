/* A Cholesky factor for a matrix on one rank that takes many loads. */
#pragma once

#include <petscksp.h>

#ifdef CHOLMOD_HEADER

/* Makes `pc` the exact inverse of its matrix, whose pattern must not change. */
PetscErrorCode factor_attach(PC pc);

/* After its set-up: replaces `count` loads, stored one after another, by their solutions. */
PetscErrorCode factor_solve(PC pc, int count, double *fields);

#else /* PACKAGE_CHOLMOD is never found, so these are never reached */
#define factor_attach(pc) PETSC_ERR_SUP
#define factor_solve(pc, count, fields) PETSC_ERR_SUP
#endif

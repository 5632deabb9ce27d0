/* PETSc's options, which the user gives after `--`. */
#pragma once

#include <petscpc.h>

#include "base/ranks.h"
#include "base/warning.h"

/* Sets one that the user has not. */
PetscErrorCode petsc_option_default(const char *name, const char *value);

/* Across ranks, MUMPS can underrate its work space, and then fails. This adds a wide margin. */
PetscErrorCode petsc_option_room_for_mumps(PC pc);

/* Collective, after the solves. Warns of each that no member has used so far. */
void petsc_options_warn_unused(const Ranks *ranks, Warnings *warnings);

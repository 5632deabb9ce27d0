/* PETSc's options, which the user gives after `--`. */
#pragma once

#include <petscsys.h>

#include "base/ranks.h"
#include "base/warning.h"

/* Sets one that the user has not. */
PetscErrorCode petsc_option_default(const char *name, const char *value);

/* Collective, after the solves. Warns of each that no member has used so far. */
void petsc_options_warn_unused(const Ranks *ranks, Warnings *warnings);

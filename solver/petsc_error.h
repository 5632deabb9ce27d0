/* PETSc's errors as values. Inside solver/, functions that call PETSc return its code. */
#pragma once

#include <petscsys.h>

#include "base/error.h"

/* Makes PETSc keep its message and print nothing. Call it once, after PetscInitialize. */
void petsc_quieten(void);

/* True for success; otherwise fills `error` with the message that PETSc kept. */
bool petsc_ok(PetscErrorCode code, Error *error);

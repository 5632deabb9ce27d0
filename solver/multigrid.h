/* Two-level p-multigrid: from quadratic cells and their coating columns to linear cells on the bare
 * tool, and algebraic multigrid below that. */
#pragma once

#include <petscpc.h>

#include "solver/rows.h"

PetscErrorCode multigrid_attach(const Rows *rows, const Coated *coated, PC pc);

/* Gauss-Seidel sweeps that solve each coating column exactly. A thin layer ties the unknowns of a
 * column so tightly that a pointwise sweep cannot move them. */
#pragma once

#include <petscksp.h>

#include "solver/rows.h"

/* Makes `down` sweep forward and `up` sweep backward, so that the cycle is symmetric. They keep
 * what they need of `coated`, and follow later changes of their matrix's values. */
PetscErrorCode smoother_attach(const Rows *rows, const Coated *coated, KSP down, KSP up);

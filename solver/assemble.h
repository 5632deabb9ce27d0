/* The matrices of conduction and heat capacity. Each makes `*matrix` if it is NULL. */
#pragma once

#include "solver/physics.h"
#include "solver/rows.h"

/* With typical conductivities, the joints, and typical films on the whole free surface. */
PetscErrorCode assemble_conduction(const Rows *rows, const Coated *coated, const Physics *physics,
                                   Mat *matrix);

PetscErrorCode assemble_capacity(const Rows *rows, const Coated *coated, const Physics *physics,
                                 Mat *matrix);

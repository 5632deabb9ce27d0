/* The steady state under contacts that have a ChipCoupling. */
#pragma once

#include "solver/steady.h"

/* As `steady_solve`, but for the balance. The contacts' powers are the first guess; at the end they
 * hold the answer, with the chip's tangent there. */
void chip_coupling_solve(System *system, Steady **loads, int count);

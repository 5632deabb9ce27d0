/* Error control. */
#pragma once

#include "simulation/simulate.h"

/* As `simulate`, on finer and finer meshes until the estimated error is within mesh.tolerance. */
void refine_solve(SystemCache *cache, const CellSizes *sizes, Wanted wanted, Run *run);

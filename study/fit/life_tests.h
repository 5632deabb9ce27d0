/* What [[wear.tests]] set for edges that evolve. */
#pragma once

#include "simulation/system_cache.h"
#include "study/sweep/plan.h"

/* Fits all tests on each work together, and gives wear.factors to each variant for which `evolves`
 * is true. Collective over the cache's ranks. */
bool life_tests_apply(SystemCache *cache, Plan *plan, const bool *evolves, Error *error);

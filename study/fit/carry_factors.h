/* Solves the measured cuts of study/sweep/measured_cut.h for the factors that other runs take. */
#pragma once

#include "simulation/system_cache.h"
#include "study/sweep/plan.h"

/* Sets them in a plan that has its mechanics. Collective over the cache's ranks. */
bool carry_factors_find(SystemCache *cache, Plan *plan, Error *error);

/* The same with no mesh, which leaves a predicted chip's a percent or so off. */
bool carry_factors_estimate(Imports *imports, Plan *plan, Error *error);

/* The constants of wear that a case's [[wear.tests]] set. */
#pragma once

#include "simulation/system_cache.h"
#include "study/sweep/plan.h"

/* Solves the tested cuts, and gives each variant the constants that the case leaves open. Tests are
 * of the first variant's tool as the case has it, before a sweep or a search changes it; a variant
 * with tests of its own is its own tool. Collective over the cache's ranks. */
bool wear_tests_apply(SystemCache *cache, Plan *plan, Error *error);

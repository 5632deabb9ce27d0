/* The stage of `simulate` that follows the tool in time. */
#pragma once

#include "simulation/run.h"
#include "simulation/wanted.h"

/* From a cold tool, for a run that has its steady field. Gives the solution its history, and its
 * hottest and last moments. Collective. Fills `run->error` if it fails. */
bool transient_run(SystemCache *cache, Wanted wanted, Run *run);

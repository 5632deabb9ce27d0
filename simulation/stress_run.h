/* The stage of `simulate` that finds the stress. */
#pragma once

#include "simulation/run.h"

/* At the run's last moment and, in an interrupted cut, over its last cycle. Collective. Fills
 * `run->error` if it fails. */
bool stress_run(SystemCache *cache, Wanted wanted, Run *run);

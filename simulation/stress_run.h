/* The stress of a solved run. Collective; the verdict is left in `Run.ok`. */
#pragma once

#include "simulation/run.h"
#include "simulation/stress/cycle.h"

/* The first phase gives the layers' means, and the last the fields. Does nothing without [stress].
 */
void stress_run(SystemCache *cache, Run *run, const Phase *phases, int count);

/* Of the run's own field, in the cut. */
void stress_run_steady(SystemCache *cache, Run *run);

/* The life of an edge that evolves, as a slow loop of steady solves. */
#pragma once

#include "simulation/steady_run.h"
#include "simulation/wanted.h"

/* Adds the life to a run that was solved with these sizes. The worn tools are on a second cache, so
 * the run's own field stays valid. Returns false with the run's error filled. Collective. */
bool life_run(SystemCache *cache, const CellSizes *sizes, Wanted wanted, Run *run);

/* Solves along a life anew, after its model's factors have changed. */
bool life_run_again(SystemCache *cache, Life *life, Error *error);

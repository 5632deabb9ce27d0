/* The life of an edge that evolves, as a slow loop of steady solves. */
#pragma once

#include "simulation/steady_run.h"
#include "simulation/wanted.h"

/* For a run that need not be solved. It solves on a second cache, so that a field on this one stays
 * valid. Collective. */
Life *life_find(SystemCache *cache, Wanted wanted, const Run *run, Error *error);

/* Adds that life to a solved run. Returns false with the run's error filled. */
bool life_run(SystemCache *cache, Wanted wanted, Run *run);

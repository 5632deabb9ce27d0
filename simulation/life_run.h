/* The life of an edge that evolves, as a slow loop of steady solves. */
#pragma once

#include "simulation/steady_run.h"
#include "simulation/wanted.h"

/* Adds the life to a solved run. It solves on a second cache, so the run's own field stays valid.
 * Returns false with the run's error filled. Collective. */
bool life_run(SystemCache *cache, Wanted wanted, Run *run);

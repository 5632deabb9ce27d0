/* The one way to solve a cut. Error control, a contour, error bars, a search and a fit are loops
 * over it. */
#pragma once

#include "simulation/steady_run.h"
#include "simulation/wanted.h"

/* Takes each run that is ok through the stages that its case asks for and that are wanted, and
 * leaves the verdict in `Run.ok`. The runs must share one tool. Collective. */
void simulate(SystemCache *cache, const CellSizes *sizes, Wanted wanted, Run **runs, int count);

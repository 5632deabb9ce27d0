/* The bands of a solved run, and what drives them. */
#pragma once

#include "simulation/run.h"

#define USUAL_FOCUS "zones.insert.max"

/* Adds `uncertainty` to the result and keeps the surface in the run, if its case asks for them.
 * Collective; the verdict is left in `Run.ok`. */
void error_bars_add(SystemCache *cache, const CellSizes *sizes, Run *run);

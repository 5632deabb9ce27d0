/* What a case asks of one run: a steady solve, and with it error control, time, a contour, a
 * search or error bars. Functions that take a cache are collective, and leave their verdict in
 * `Run.ok`. */
#pragma once

#include "simulation/run.h"

/* As `run_create`, with all checks of the mode that need no mesh. */
Run *run_mode_create(Value *document, Imports *imports);

/* Whether a steady solve is all that the case asks, so that it can share a block. */
bool run_mode_is_plain(const Case *spec);

/* Adds the cells that the mode will need, and returns about how many solves it makes. */
double run_mode_add_sizes(const Run *run, Imports *imports, CellSizes *sizes);

/* Does all that the case asks. `*run` may be replaced by the hottest station or the optimum. */
void run_mode_perform(SystemCache *cache, const CellSizes *sizes, Run **run);

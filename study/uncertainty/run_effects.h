/* The effects of a run's uncertain inputs, for a study that compares tools. */
#pragma once

#include "simulation/run.h"
#include "study/uncertainty/response_surface.h"

/* Adds the InputEffects to the run's row, if that has temperatures. They come from the `surface` of
 * its error bars. If that is NULL, they are estimated without a solve, for the inputs in which
 * tools are likely to differ. */
void run_effects_store(const Run *run, const ResponseSurface *surface, json_t *row);

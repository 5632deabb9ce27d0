/* Finds a response surface, from a few solves for each uncertain input. */
#pragma once

#include "simulation/operation.h"
#include "study/uncertainty/response_surface.h"

/* For a solved operation, whose fields stay valid. `compared` is as in Wanted. Collective. NULL on
 * failure. */
ResponseSurface *sensitivity_find(SystemCache *cache, const CellSizes *sizes,
                                  const Operation *operation, bool compared, Warnings *warnings,
                                  Error *error);

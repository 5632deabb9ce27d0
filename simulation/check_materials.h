/* The warnings about what heat and the work do to the tool's materials. */
#pragma once

#include "simulation/run.h"

/* Of each pair of tool material and workpiece that reacts. It needs no solve. */
void check_reactions(const Case *spec, Warnings *warnings);

/* Of each limit on a material's temperature that a solved run passes. */
void check_material_limits(const Run *run);

/* The substrate's `limit` (C), lowered for a high pressure if it is the library's estimate. */
double deformation_limit_under_load(const Run *run, double limit);

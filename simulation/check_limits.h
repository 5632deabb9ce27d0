/* The last stage of `simulate`: whether a solution can be real, and which limits it passes. */
#pragma once

#include "simulation/run.h"

/* Sets `valid` in the run's solution, and adds to its warnings. */
void check_limits(Run *run);

/* Warns by the two contacts' peaks (C). Returns whether both stay below the melting point. */
bool check_melting(const Case *spec, double rake, double flank, Warnings *warnings);

/* In C; a usual one if the workpiece has none. */
double melting_point_of(const Case *spec);

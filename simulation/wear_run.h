/* The wear of a solved run. */
#pragma once

#include "simulation/run.h"
#include "simulation/wear/crater.h"

SolvedContact wear_solved_contact(const Run *run);

/* Adds `wear` to the result, and sets the run's map of wear and its life. Does nothing without
 * [wear]. Fails as bad input where the model has no pressure or no chip. */
bool wear_run(Run *run);

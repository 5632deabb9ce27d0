/* Finds the keys that a study varies in vain. */
#pragma once

#include "study/sweep/plan.h"

/* Warns, in the plan, of each that belongs to a layer or a material which no run has. */
void idle_keys_warn(Plan *plan);

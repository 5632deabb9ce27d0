/* What the ranges that a case states in [uncertainty] do to its life. */
#pragma once

#include "simulation/operation.h"

/* Adds each as a doubt to the life of the run that is shown, if that has been weighed. Fails as bad
 * input. */
bool life_inputs_add(const Operation *operation, Imports *imports, Error *error);

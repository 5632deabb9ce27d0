/* Where "auto" has taken the laws, says how far a predicted chip would differ, if that is far. */
#pragma once

#include "simulation/run.h"

void check_mechanics(const Run *run);

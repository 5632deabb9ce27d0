/* What is reported of a life. */
#pragma once

#include "simulation/wear/crater.h"
#include "simulation/wear/life.h"

/* Adds to a result's `wear`, and makes its series. `crater` is that of the run's own solve. */
void life_report(const Life *life, const Crater *crater, json_t *result);

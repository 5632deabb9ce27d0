/* What a result says of a run in time. */
#pragma once

#include "simulation/solution.h"

/* Adds `time` and the series `history` to a result. */
void history_report(const Case *spec, const Solution *solution, json_t *result);

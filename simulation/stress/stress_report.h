/* `stress` in a result, and what it means for the materials. */
#pragma once

#include "cutting/forces.h"
#include "input/case.h"
#include "postproc/fields/stresses.h"
#include "postproc/result.h"

/* `readings` are the substrate's and then each layer's. Warns where one passes a strength. */
void stress_report(const Case *spec, const StressReading *readings, json_t *result,
                   Warnings *warnings);

/* `reaction` (N) is the supports', and `balanced` the forces of the cut that it answers. */
void stress_report_supports(const double reaction[3], ForcePair balanced, int unknowns,
                            json_t *result);

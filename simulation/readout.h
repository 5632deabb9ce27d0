/* Reading the fields of a run. */
#pragma once

#include "simulation/run.h"

/* The zones, probes and partition of a field of rises, under the contacts' present powers. The
 * caller fills in the time and the balance. */
ToolState readout_state(const Run *run, const double *rise, bool cutting);

/* Likewise an array of StripReading, which is empty for a contact of one strip. */
GArray *readout_profile(const Run *run, const double *rise, bool cutting);

/* A run as the tree of names that files and users' limits read. */
#pragma once

#include "simulation/run.h"

/* A new tree, without the warnings. A run that is ok but not simulated has only its analytic model.
 */
json_t *run_result(const Run *run);

/* Sets `valid`, `heat.contact_peak` and `heat.melting_point`, from the contacts' peak (C). */
void result_put_melting(const Case *spec, double peak, json_t *result);

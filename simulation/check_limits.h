/* Whether a run's temperatures can be real, and which limits they pass. */
#pragma once

#include "simulation/run.h"

/* Judges a run that has its temperatures and heat. `peaks` is as in `run_report`. */
void check_limits(Run *run, const double *peaks);

/* From the two contacts' peaks (C), sets `valid`, `heat.contact_peak` and `heat.melting_point`, and
 * warns. Returns whether the result is valid. */
bool check_melting(const Case *spec, double rake, double flank, json_t *result, Warnings *warnings);

/* In C; a usual one if the workpiece has none. */
double melting_point_of(const Case *spec);

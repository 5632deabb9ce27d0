/* How a run's results respond to each uncertain input, from a few solves.
 *
 * A surface is a JSON tree, so that a study's row can keep it until its baseline is known:
 *
 *   samples, seed, friction_assumed
 *   outputs: for each result's name { value, zero, ceiling, logarithmic, errors: { stream:
 * deviation } } inputs:  a list of { name, basis, form, centre, low, high, least, most, follows: {
 * stream: shift }, logarithmic, knots: [3], effects: [3 for each output, in their order] }
 *
 * An effect is the change of the output less its zero, or of the logarithm of that, with the input
 * at a knot. A knot is the input's value, or its logarithm. */
#pragma once

#include "simulation/run.h"

/* For a solved run, whose field stays valid. Collective. NULL on failure. */
json_t *surface_find(SystemCache *cache, const CellSizes *sizes, Run *run, Error *error);

/* The run's document, without all that has no band. */
Value *surface_document(const Run *run);

/* The run of a study that its report shows in detail. */
#pragma once

#include "postproc/files/overview.h"
#include "study/sweep/run_order.h"

/* A new reference to the row of the first in the ranking, with detailed pictures. If its stored row
 * has none, it is solved again on this rank. NULL if there is no such run, or that cannot be done.
 */
json_t *winner_row(const Overview *overview, RunOrder *order, SystemCache *cache);

/* A variant against its baseline: by how much it differs, how sure that is, and why. */
#pragma once

#include "simulation/run.h"

/* What a study's row keeps for the comparison. No result has these names. */
#define ROW_SURFACE "_surface"
#define ROW_CONDUCTION "_conduction"

/* Solves the run's tool with the friction of the baseline, which need not be solved, and keeps that
 * in the run. Does nothing unless the two make the same cut. Collective, and the field stays valid.
 */
void compare_variants_prepare(SystemCache *cache, const CellSizes *sizes, Run *run,
                              const Run *baseline);

/* Adds `verdict` to a row, if both rows have a surface. */
void compare_variants(json_t *row, const json_t *baseline);

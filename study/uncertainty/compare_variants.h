/* A variant against its baseline: by how much it differs, how sure that is, and why. */
#pragma once

#include "study/uncertainty/error_bars.h"

/* Solves the run's tool with the friction of the baseline, which need not be solved, and keeps the
 * outputs as `bars->conduction`. Does nothing unless the two make the same cut. Collective, and the
 * run's fields stay valid. */
void compare_variants_prepare(SystemCache *cache, const CellSizes *sizes, const Run *run,
                              const Run *baseline, ErrorBars *bars);

/* Adds what the comparison needs to a row of the checkpoint, and takes it out again. */
void compare_variants_store(const ErrorBars *bars, json_t *row);
void compare_variants_forget(json_t *row);

/* Adds `verdict` to a row, if both rows have that. */
void compare_variants(json_t *row, const json_t *baseline);

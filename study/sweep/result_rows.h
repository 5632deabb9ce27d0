/* A study's rows: as each run writes its own, and as they are read back side by side. */
#pragma once

#include "study/analysis/analysis.h"
#include "study/sweep/checkpoint.h"
#include "study/sweep/plan.h"

/* The run's labels, status, comparison and results. A run that is solved, and lacks the result that
 * the readings need, has a failed row. */
json_t *result_row(const Plan *plan, int index, const Analysis *analysis);

typedef struct {
    const Plan *plan;
    Checkpoint *checkpoint; /* scanned */
    Imports *imports;
} ResultRows;

/* A new tree, with the row's change against the baseline. */
json_t *result_rows_read(const ResultRows *rows, int index, Error *error);

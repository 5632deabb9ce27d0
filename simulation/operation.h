/* What a tool is set to do: one cut, or a contour of cuts. Error bars, searches and fits solve
 * either alike. */
#pragma once

#include "simulation/contour.h"

typedef struct {
    Run *run; /* the cut as the case states it. Its `ok` and `error` are the whole operation's */
    Contour *contour; /* NULL unless the case has one; `run` is then not solved itself */
} Operation;

/* Takes the run, and goes as far as the analytic models. */
Operation operation_create(Run *run);
void operation_clear(Operation *operation);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Operation, operation_clear)

/* Adds the cells that its cuts need, and returns their number. */
int operation_add_sizes(const Operation *operation, CellSizes *sizes);

/* Returns `run->ok`, and does nothing if that is false already. Collective. */
bool operation_solve(SystemCache *cache, const CellSizes *sizes, Wanted wanted,
                     Operation *operation);

/* The cut that stands for it in results and pictures: once a contour is solved, its hottest
 * station. */
Run *operation_shown(const Operation *operation);

/* Both are new. Only one that is ok has a result. */
json_t *operation_result(const Operation *operation);
Warnings *operation_warnings(const Operation *operation);

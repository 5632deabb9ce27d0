/* The unknowns of a calibration: case keys, shared or for one variant. */
#pragma once

#include "study/sweep/run_order.h"

enum { MAX_PARAMETERS = 64 };

typedef struct {
    int count;
    const char *key[MAX_PARAMETERS]; /* borrowed from [calibrate] */
    int variant[MAX_PARAMETERS];     /* -1 if shared */
    bool *applies;                   /* for each variant, a row of MAX_PARAMETERS */
    double start[MAX_PARAMETERS], low[MAX_PARAMETERS], high[MAX_PARAMETERS],
        step[MAX_PARAMETERS]; /* in each key's unit */
} Parameters;

/* Fails as bad input, with file and line. */
bool parameters_read(const Plan *plan, const Value *calibrate, Imports *imports,
                     Parameters *parameters, Error *error);

void parameters_clear(Parameters *parameters);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Parameters, parameters_clear)

/* Gives the values to a plan's variants. A shared parameter acts only on those that have its key.
 */
void parameters_apply(const Parameters *parameters, const double *values, Plan *plan);

/* Writes them from such a plan into a whole document with its [variants]. */
void parameters_store(const Parameters *parameters, const Plan *plan, const double *values,
                      Value *document);

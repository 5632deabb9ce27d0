/* How far the model has missed published measurements, beyond what its inputs explain. */
#pragma once

#include "input/case.h"
#include "study/uncertainty/response_surface.h"

#define MODEL_STREAM "model: " /* how the name of each of its streams begins */

typedef enum {
    QUANTITY_TEMPERATURE,
    QUANTITY_CUTTING,
    QUANTITY_THRUST,
    QUANTITY_FEED,
    QUANTITY_PASSIVE,
    QUANTITIES
} Quantity;

/* QUANTITIES for a result that has no band. */
Quantity quantity_of(const char *name);

/* The error of the logarithm of a force, or of a rise above ambient, as a new array of StreamShift.
 * It is empty for conduction alone, and for a force that was measured. */
GArray *model_error(const Case *spec, Quantity quantity);

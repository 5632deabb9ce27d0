/* How far the model has missed published measurements, beyond what its inputs explain. */
#pragma once

#include "input/case.h"

typedef enum { QUANTITY_TEMPERATURE, QUANTITY_CUTTING, QUANTITY_THRUST, QUANTITIES } Quantity;

/* QUANTITIES for a result that has no band. */
Quantity quantity_of(const char *name);

/* Standard deviations of the logarithm of a force, or of a rise above ambient. */
typedef struct {
    double common; /* alike in all the cuts of one laboratory, so that a calibration absorbs it */
    double local;  /* from cut to cut */
} ModelError;

/* It is nothing for conduction alone, and for a force that was measured. */
ModelError model_error(const Case *spec, Quantity quantity);

/* The names of its two streams of samples. */
extern const char *const model_streams[QUANTITIES][2];

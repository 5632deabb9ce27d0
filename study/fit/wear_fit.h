/* The constants of wear that best meet some solved tests. */
#pragma once

#include "simulation/run.h"

/* One solved test. What was not measured is NAN. */
typedef struct {
    Run *run;
    double life, time, depth; /* s, s, m */
    const Value *table;
} WearTest;

/* Puts those that the case leaves open into `constants`, by their keys. `has_constants` says
 * whether any run is given one, which then pins the activation. Fails as bad input if a test
 * contradicts those that it gives. */
bool wear_fit(const GArray *tests, bool has_constants, Value *constants, Warnings *warnings,
              Error *error);

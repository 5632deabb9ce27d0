/* A run's stress: its names in a result, and what it means for the materials. */
#pragma once

#include "cutting/forces.h"
#include "input/case.h"
#include "postproc/fields/stresses.h"
#include "postproc/result.h"

typedef struct {
    StressReading *readings; /* the substrate's, and then each layer's; NULL if it was not solved */
    double reaction[3];      /* N, of the supports */
    ForcePair balanced;      /* the forces of the cut that this reaction answers */
    int unknowns;
} StressResults;

/* Warns where a stress passes a strength. */
void stress_check(const Case *spec, const StressResults *results, Warnings *warnings);

/* Fills a result's `stress`. */
void stress_report(const Case *spec, const StressResults *results, json_t *stress);

/* A coarse predicted chip on a tool that is one conductance. It needs no mesh, and shows in a
 * fraction of a millisecond how a cut responds to its friction, its coolant or its tool. */
#pragma once

#include "simulation/heat/cut_model.h"

typedef struct {
    Chip chip;
    Forces forces;
    double mean_rise, peak_rise; /* K, on the rake contact */
} ChipEstimate;

/* In W/(m2 K), for a contact of the cut model's present size, with the resistance of a usual
 * corner. */
double chip_usual_conductance(const Case *spec, const CutModel *cut_model);

/* Gives a chip that conductance, the case's edge, and the cut model's mean friction and its
 * coolant. */
void chip_assume_tool(const Case *spec, const CutModel *cut_model, Prediction *prediction);

/* With the cut model's friction, coolant and layers, and no regard for measurements. False if the
 * case has no such chip. */
bool chip_estimate(const Case *spec, const CutModel *cut_model, ChipEstimate *estimate);

/* The same, but it meets the cut's measurements. */
bool chip_estimate_anchored(const Case *spec, const CutModel *cut_model, ChipEstimate *estimate);

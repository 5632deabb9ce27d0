/* Roughness, life, power and cost, from the laws. */
#pragma once

#include "cutting/process.h"
#include "simulation/heat/cut_model.h"

/* Each is in the unit of its result name, as the laws give it. One that was not asked for has no
 * text. */
typedef struct {
    Finding roughness, life, power, removal_rate, temperature;
    double cost; /* NAN without [optimize] */
} ProcessResults;

/* `wear_life` (s) is NAN until a solve has found it. */
ProcessResults process_results_find(const Case *spec, const CutModel *cut_model, double wear_life,
                                    Warnings *warnings);

/* Whether the life is to come from [wear], and so from a solve. The case's own law comes first. */
bool process_results_await_wear(const Case *spec, const CutModel *cut_model);

/* Adds `process` to a result. */
void process_results_report(const ProcessResults *found, json_t *result);

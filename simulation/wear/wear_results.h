/* The wear of a solved contact: where the crater forms, and how long the edge lasts. */
#pragma once

#include "simulation/wear/crater.h"

/* What needs a constant that the case lacks is NAN. */
typedef struct {
    Crater crater;        /* the first to reach its limit */
    double rate;          /* m/s, at which it begins to deepen */
    double crater_life;   /* s, until it reaches that limit */
    double relative_life; /* by the contact's mean temperature */
    double life;          /* s */
    double layer_times[]; /* s, until each layer is worn through */
} WearResults;

/* `mean` (C) is the rake contact's. Fills a zeroed `map` with each unknown's share of the highest
 * rate. The caller frees the results. NULL, as bad input, if nothing wears. */
WearResults *wear_results_find(const SolvedContact *contact, double mean, double *map,
                               Error *error);

/* Warns where the results reach beyond the tests that set their constants. */
void wear_check(const Case *spec, const CutModel *cut_model, const WearResults *results,
                Warnings *warnings);

/* Fills a result's `wear`. */
void wear_report(const Case *spec, const WearResults *results, json_t *wear);

/* What was measured on one tool in one cut, and how some rates of wear compare with it. */
#pragma once

#include "simulation/wear/life.h"

typedef enum { READING_LIFE, READING_FLANK, READING_CRATER } WearReadingKind;

typedef struct {
    WearReadingKind kind;
    double time, wear; /* s, m */
} WearReading;

typedef struct {
    int tool; /* the same for all cuts of one */
    Life *life;
    GArray *readings; /* of WearReading */
} TestedCut;

static inline const WearReading *tested_cut_reading(const TestedCut *cut, guint index) {
    return &g_array_index(cut->readings, WearReading, index);
}

/* The time (s) of the last reading of a kind; 0 if there is none. */
double tested_cut_longest(const TestedCut *cut, WearReadingKind kind);

/* The time (s) for which the edge was seen to cut. */
double tested_cut_length(const TestedCut *cut);

/* Whether its flank was measured both early and late, which tells running-in from later wear. */
bool tested_cut_has_curve(const TestedCut *cut);

/* For each reading, the logarithm of the factor by which these rates wear too slowly. */
void tested_cut_misses(const TestedCut *cut, const WearRates *rates, double *misses);

/* The largest factor by which they miss a reading. */
double tested_cut_worst_miss(const TestedCut *cut, const WearRates *rates);

/* The time (s) in which the edge reaches one of its limits, if the others did not count. */
double tested_cut_time_to(const TestedCut *cut, const WearRates *rates, LifeEnd end);

/* An edge whose wear was measured had not failed by its crater. This is the logarithm of the factor
 * by which these rates dig too fast for that, or else 0. */
double tested_cut_crater_excess(const TestedCut *cut, const WearRates *rates);

/* The share of its creep that the edge spends while it is tested, by the library's limit. */
double tested_cut_creep(const TestedCut *cut, const WearRates *rates);

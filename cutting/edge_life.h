/* Follows an edge from new, under loads that are known at some stages of its wear. */
#pragma once

#include "base/vector.h"
#include "cutting/edge_wear.h"

#define LONGEST_LIFE (1000 * 60 * MINUTE) /* s */

typedef enum { END_NONE, END_FLANK, END_CRATER, END_DEFORMATION } LifeEnd;

typedef struct {
    const WearEdge *edge;
    const WearRates *rates;
    const GArray *loads; /* of WearLoads, by rising progress; the last holds from there on */
    int steps;           /* about as many are taken to reach a limit */
    /* It stops at the first of these; a number may be INFINITY: */
    double flank_limit, crater_limit; /* m */
    bool deforms;
    double time; /* s */
    double progress;
} LifeCourse;

/* The edge after one step. */
typedef struct {
    double time, progress;
    double flank, highest_land, nose_land; /* m */
    double crater;                         /* m */
} WearSample;

/* Fills `wear` where it stops. It appends the new edge and each step to `samples`, and fills a
 * LayerFate for each material; either may be NULL. Returns the limit that stopped it. */
LifeEnd edge_life_follow(const LifeCourse *course, EdgeWear *wear, GArray *samples,
                         LayerFate *fates);

/* Straight between two samples; the last holds beyond its time (s). */
WearSample wear_sample_at(const GArray *samples, double time);

/* Those at a progress. */
LoadsBetween wear_loads_at(const GArray *loads, double progress);

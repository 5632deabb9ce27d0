/* Where the rake contact wears fastest, and how long that takes. */
#pragma once

#include "simulation/heat/loads.h"

typedef struct {
    double at[3], flow;     /* m: its place, and how far that is from the edge */
    double temperature;     /* K */
    double pressure, speed; /* Pa, and m/s of the chip */
    double intensity;       /* as cutting/wear.h has it */
    uint64_t zones;
} Crater;

/* A solved run's rake contact. */
typedef struct {
    const Case *spec;
    const CutModel *cut_model;
    const Coated *coated;
    Cover rake;
    const double *rise;
} SolvedContact;

/* A Crater for each set of zones under the contact, since their layers differ; the fastest is
 * first. Writes each unknown's intensity into a zeroed `map`, unless that is NULL. */
GArray *craters_find(const SolvedContact *contact, double activation, double *map);

/* The first `depth` (m) under a crater. */
typedef struct {
    double time;    /* s, to wear through the layers that have a constant of their own */
    double unknown; /* m, of all else */
} WearThrough;

WearThrough crater_wear_through(const Case *spec, const Crater *crater, double depth);

/* The depth (m) of a layer's bottom under a crater; NAN if it is not there. */
double crater_layer_depth(const Case *spec, const Crater *crater, int layer);

/* What rubs on what, in words. The caller frees it. */
char *crater_pair(const Case *spec, const CutModel *cut_model);

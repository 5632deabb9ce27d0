/* The extremes of stress in the substrate, in each layer and on each interface. */
#pragma once

#include "postproc/fields/discs.h"
#include "solver/elastic/hooke.h"

typedef enum {
    STRESS_STRETCH,   /* the largest principal stress within the surface */
    STRESS_SQUEEZE,   /* the smallest, with its sign reversed */
    STRESS_SWING,     /* the most by which the stress along one direction in it changes */
    STRESS_SHEAR,     /* on the interface under a layer, */
    STRESS_PULL,      /* across it, */
    STRESS_PRESS,     /* and that with its sign reversed */
    STRESS_TENSION,   /* the substrate's largest principal stress */
    STRESS_VON_MISES, /* likewise */
    CRACK_RELEASE,    /* J/m2, of a crack that runs through a layer, */
    CRACK_RATIO,      /* and that over what the crack needs */
    SPALL_RELEASE,    /* J/m2, as a layer comes off with all that lies on it, */
    SPALL_RATIO       /* and that over its adhesion */
} StressKind;

enum { STRESS_KINDS = SPALL_RATIO + 1 };

/* Stresses are in Pa. What does not apply is NAN. */
typedef struct {
    double mean; /* within the plane of a layer, in the first state */
    Extreme highest[STRESS_KINDS];
    Extreme in_cut[STRESS_KINDS]; /* the same in the cutting zone, of the discs' means alone */
} StressReading;

static inline void reading_offer(StressReading *reading, StressKind kind, double value,
                                 const double at[3], bool in_cut) {
    extreme_offer(&reading->highest[kind], value, at);
    if (in_cut) extreme_offer(&reading->in_cut[kind], value, at);
}

/* The stresses of all cells, at each of some moments. */
typedef struct {
    int count;
    CellStress **cells;
    const bool *loaded; /* for each facet, whether a contact presses on it */
    const bool *in_cut; /* for each disc, whether it lies in the cutting zone */
} States;

/* Fills one reading for the substrate, and then one for each layer. It leaves the rates of release
 * NAN. */
void stresses_read(const Coated *coated, const Discs *discs, const States *states,
                   StressReading *readings);

/* The most (Pa) by which the stress along one direction changes in a cell. */
double stresses_swing(const States *states, int cell);

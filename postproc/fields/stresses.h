/* The extremes of stress in the substrate, in each layer and on each interface. */
#pragma once

#include "postproc/fields/discs.h"
#include "solver/elastic/hooke.h"

typedef enum {
    STRESS_STRETCH,  /* the largest principal stress within the surface */
    STRESS_SQUEEZE,  /* the smallest, with its sign reversed */
    STRESS_SWING,    /* the most by which the stress along one direction in it changes */
    STRESS_SHEAR,    /* on the interface under a layer, */
    STRESS_PULL,     /* across it, */
    STRESS_PRESS,    /* and that with its sign reversed */
    STRESS_TENSION,  /* the substrate's largest principal stress */
    STRESS_VON_MISES /* likewise */
} StressKind;

enum { STRESS_KINDS = STRESS_VON_MISES + 1 };

/* In Pa. What does not apply is NAN. */
typedef struct {
    double mean; /* within the plane of a layer, in the first state */
    Extreme highest[STRESS_KINDS];
} StressReading;

/* The stresses of all cells, at each of some moments. */
typedef struct {
    int count;
    CellStress **cells;
    const bool *loaded; /* for each facet, whether a contact presses on it */
} States;

/* Fills one reading for the substrate, and then one for each layer. */
void stresses_read(const Coated *coated, const Discs *discs, const States *states,
                   StressReading *readings);

/* The most (Pa) by which the stress along one direction changes in a cell. */
double stresses_swing(const States *states, int cell);

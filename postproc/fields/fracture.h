/* Whether layers would crack or spall: the energy that each would release, against what it needs.
 */
#pragma once

#include "postproc/fields/stresses.h"

typedef struct {
    double modulus;   /* Pa, in plane strain */
    double toughness; /* J/m2, of a crack through it */
    double adhesion;  /* J/m2, of the interface under it */
} Strength;

/* Adds the rates of release to the readings. Both lists have the substrate, and then each layer. */
void fracture_read(const Coated *coated, const Discs *discs, const States *states,
                   const Strength *strengths, StressReading *readings);

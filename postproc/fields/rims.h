/* Where a layer ends or turns a sharp edge, the force that it carries passes into what lies below
 * within a few of its thicknesses. Cells are seldom that small, so the interface's stress there is
 * found from that force. */
#pragma once

#include "postproc/fields/discs.h"
#include "solver/elastic/hooke.h"

typedef struct {
    Extreme *shear, *pull, *press;
} RimExtremes;

/* Offers the means (Pa) over discs that stand on such lines, for the interface under a layer. */
void rims_offer(const Coated *coated, const Discs *discs, const CellStress *cells, int layer,
                RimExtremes extremes);

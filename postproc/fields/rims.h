/* What a layer does to its base by the force in its own plane. Where it ends or turns a sharp edge,
 * that force passes into the base within a few thicknesses. Cells are seldom that small, so the
 * interface's stress is found from the force, and not read from them. */
#pragma once

#include "postproc/fields/discs.h"
#include "solver/elastic/hooke.h"

typedef struct {
    Extreme *shear, *pull, *press;
} RimExtremes;

/* Offers the means (Pa) over discs that stand on such lines, for the interface under a layer. */
void rims_offer(const Coated *coated, const Discs *discs, const CellStress *cells, int layer,
                RimExtremes extremes);

/* Adds to `stress` what gives the mean traction on the base of one prism, if nothing presses on it.
 */
void rims_add_traction(const Discs *discs, const Prism *prism, const CellStress *cell,
                       Tensor stress[3]);

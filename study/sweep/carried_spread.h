/* What [uncertainty] and [[fitted]] say of a measurement goes to the factor that takes its place.
 */
#pragma once

#include "study/sweep/plan.h"

/* For a document from which that measurement has been taken. If it has no such factor in its place,
 * the measurement's uncertainty is only removed. */
void carried_spread_move(Value *document, const CarriedFactors *carried, Measured kind);

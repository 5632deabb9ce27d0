/* One kind of mechanics for a whole study, so that its runs compare fairly. */
#pragma once

#include "base/ranks.h"
#include "study/sweep/plan.h"

/* Sets `plan->mechanics`, and warns where the choice bears on a comparison. A single run is left to
 * choose for itself. Collective. */
void choose_mechanics(Plan *plan, const Ranks *ranks);

/* Which cut a measured force or chip belongs to, and how it reaches a plan's other runs.
 *
 * A measurement in [cut] was made with the tool and the cut that the case states, before any
 * variant, sweep, row, search or contour changes them. One in a variant was made with that variant.
 * Every run that leaves the measured cut gets a factor in the measurement's place. This file
 * works on documents alone; study/fit/carry_factors.h finds the factors. */
#pragma once

#include "study/sweep/plan.h"

/* After the plan's runs are known. Sets `plan->carries`, and warns of comparisons that measurements
 * make unfair. Fails as bad input if it is unclear what was measured. */
bool measured_cut_check(Plan *plan, Error *error);

/* The measured cut whose factors a variant shares with the others, and the one that is its own.
 * Each is a new document, or NULL if there is none. The second needs the shared factors in the
 * plan. */
Value *measured_cut_shared(const Plan *plan, int variant);
Value *measured_cut_own(const Plan *plan, int variant);

/* Puts factors in the place of measurements in a variant's document, for a caller that will change
 * its cut. */
void measured_cut_carry_all(const Plan *plan, int variant, Value *document);

/* As `plan_document`, with that done unless the run is the measured cut. */
Value *measured_cut_document(const Plan *plan, int index, Error *error);

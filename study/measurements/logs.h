/* Makes logged readings ready to compare: a curve for a case with [time], and else a plateau. */
#pragma once

#include "study/measurements/condition.h"
#include "study/measurements/headings.h"

/* Each Condition's `curve` has a Sample for each of its rows. Fails as bad input. */
bool logs_prepare(const Variants *cases, GArray *conditions, const char *source, Warnings *warnings,
                  Error *error);

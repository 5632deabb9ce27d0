/* What tests of wear could not determine, and which test would. */
#pragma once

#include "study/fit/life_fit.h"

/* `miss` is the largest factor by which the fit misses a reading. */
void life_advice_give(const TestedCut *cuts, int count, double miss, Warnings *warnings);

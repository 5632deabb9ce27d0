/* The chip's section, its compression and the length of its contact. */
#pragma once

#include "cutting/cut.h"
#include "cutting/engagement.h"

/* The chip as far as the case gives it; the rest is NAN. */
Chip chip_measured(const Cut *cut, const Engagement *engagement);

/* Fills in that rest. */
bool chip_by_laws(const Cut *cut, Chip *chip, Warnings *warnings, Error *error);

/* The compression that steel 45 has at this speed and feed. */
double chip_steel_compression(const Cut *cut, double rake_degrees);

/* Fails as bad input, naming its key, if a property of the workpiece is NAN. */
bool workpiece_has(const Cut *cut, double property, const char *key, Error *error);

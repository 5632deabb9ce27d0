/* The chip's section, its compression and the length of its contact. */
#pragma once

#include "cutting/cut.h"
#include "cutting/engagement.h"

/* With `prescribed` and a given contact length, thickness and compression may come out NAN. */
bool chip_find(const Cut *cut, const Engagement *engagement, Chip *chip, Warnings *warnings,
               Error *error);

/* A figure of the workpiece in the case file's unit. Fails as bad input if it has none. */
bool workpiece_number(const Cut *cut, const char *key, double *number, Error *error);

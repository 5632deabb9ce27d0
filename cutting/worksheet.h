/* The worksheet of Petryaeva (2016) as it was printed, errors included. docs/dissertation.md lists
 * them.
 */
#pragma once

#include "cutting/engagement.h"
#include "cutting/wedge.h"

bool worksheet_chip(const Cut *cut, const Engagement *engagement, Chip *chip, Error *error);

bool worksheet_sources(const Cut *cut, const Chip *chip, Forces *forces, Sources *sources,
                       Warnings *warnings, Error *error);

Partition worksheet_partition(const Cut *cut, const Chip *chip, const Sources *sources,
                              Wedge wedge);

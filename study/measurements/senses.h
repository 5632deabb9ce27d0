/* What machinists mean by the headings of their tables. `fit` and [measurements] both read them so.
 */
#pragma once

#include "base/tables/table.h"

typedef enum {
    SENSE_UNKNOWN,
    SENSE_REMARK, /* also a row's number, and what another column repeats */
    SENSE_TIME,
    /* Settings; the first four are a law's variables, in their order. */
    SENSE_SPEED,
    SENSE_FEED,
    SENSE_DEPTH,
    SENSE_APPROACH_ANGLE,
    SENSE_RAKE_ANGLE,
    SENSE_DIAMETER,
    SENSE_SPINDLE,
    SENSE_WEAR, /* a setting for a temperature, but itself measured */
    /* Outcomes; the first four are a law's results. */
    SENSE_LIFE,
    SENSE_ROUGHNESS,
    SENSE_TEMPERATURE,
    SENSE_CUTTING_FORCE,
    SENSE_THRUST_FORCE,
    SENSE_FEED_FORCE,
    SENSE_PASSIVE_FORCE,
    SENSE_CHIP_THICKNESS,
    SENSE_RISE, /* of a temperature */
    SENSE_OUTCOME
} Sense;

/* One for each column, by its heading, its unit and, where those leave a doubt, its numbers. A
 * symbol that was taken for a unit, as in "Feed (f)", is removed. The caller frees the array. */
Sense *senses_read(Table *table);

/* The first column of a sense, or -1. */
int sense_column(const Table *table, const Sense *senses, Sense sense);

/* What machinists mean by the headings of their tables. `fit` and [measurements] both read them so.
 */
#pragma once

#include "base/tables/table.h"

typedef enum {
    COLUMN_UNKNOWN,
    COLUMN_REMARK, /* also a row's number, and what another column repeats */
    COLUMN_TIME,
    /* Settings; the first four are a law's variables, in their order. */
    COLUMN_SPEED,
    COLUMN_FEED,
    COLUMN_DEPTH,
    COLUMN_APPROACH_ANGLE,
    COLUMN_RAKE_ANGLE,
    COLUMN_DIAMETER,
    COLUMN_SPINDLE,
    COLUMN_WEAR, /* a setting for a temperature, but itself measured */
    /* Outcomes; the first four are a law's results. */
    COLUMN_LIFE,
    COLUMN_ROUGHNESS,
    COLUMN_TEMPERATURE,
    COLUMN_CUTTING_FORCE,
    COLUMN_THRUST_FORCE,
    COLUMN_FEED_FORCE,
    COLUMN_PASSIVE_FORCE,
    COLUMN_CHIP_THICKNESS,
    COLUMN_RISE, /* of a temperature */
    COLUMN_OUTCOME
} ColumnMeaning;

/* One for each column, by its heading, its unit and, where those leave a doubt, its numbers. A
 * symbol that was taken for a unit, as in "Feed (f)", is removed. The caller frees the array. */
ColumnMeaning *column_meanings_read(Table *table);

/* The first column of a meaning, or -1. */
int meaning_column(const Table *table, const ColumnMeaning *meanings, ColumnMeaning meaning);

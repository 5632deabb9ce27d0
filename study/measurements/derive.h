/* Turns the columns that a lathe or a dynamometer gives into those that the models take. Each
 * rewrites the table and its meanings, and fails as bad input. */
#pragma once

#include "study/measurements/column_meanings.h"

/* A spindle speed becomes a cutting speed, and a feed for each minute one for each revolution. The
 * `diameter` (mm) serves if no column gives it; with NAN, a spindle speed may stay as it is. */
bool derive_regime(Table *table, ColumnMeaning *meanings, double diameter, Error *error);

/* A rise becomes a temperature, over `ambient` (C). */
bool derive_temperature(Table *table, ColumnMeaning *meanings, double ambient, Error *error);

/* In a long log, a setting that only jitters becomes its mean. One that moves is refused. */
bool derive_steady_settings(Table *table, const ColumnMeaning *meanings, Error *error);

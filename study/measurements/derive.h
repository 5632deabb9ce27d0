/* Turns the columns that a lathe or a dynamometer gives into those that the models take. Each
 * rewrites the table and its senses, and fails as bad input. */
#pragma once

#include "study/measurements/senses.h"

/* A spindle speed becomes a cutting speed, and a feed for each minute one for each revolution. The
 * `diameter` (mm) serves if no column gives it; with NAN, a spindle speed may stay as it is. */
bool derive_regime(Table *table, Sense *senses, double diameter, Error *error);

/* The feed force and the passive force become their resultant, the thrust force. */
bool derive_thrust(Table *table, Sense *senses, Error *error);

/* A rise becomes a temperature, over `ambient` (C). */
bool derive_temperature(Table *table, Sense *senses, double ambient, Error *error);

/* In a long log, a setting that only jitters becomes its mean. One that moves is refused. */
bool derive_steady_settings(Table *table, const Sense *senses, Error *error);

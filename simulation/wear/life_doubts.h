/* How sure a life is, and what it rests on. Each follows the life again under the same loads. */
#pragma once

#include "simulation/wear/life.h"

/* Finds the doubts and the causes of a life that has ended. */
void life_doubts_find(Life *life);

/* No cause is shared with a life on another work. */
void life_doubts_add(const Life *life, const char *cause, const double shift[2]);

/* The shift in the logarithm of a life that is carried to this factor on its speed, at one end (0
 * or 1) of the doubt in how a life falls with speed. */
double life_doubts_of_speed(double factor, int end);

/* An end (s) of the 90% band: the foot for a `way` of -1, and the top for 1. */
double life_doubts_band(const Life *life, int way);

/* "" if there is none. */
const char *life_doubts_largest(const Life *life);

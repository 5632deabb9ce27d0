/* From the solves of a tool to the loads that wear its edge. */
#pragma once

#include "simulation/wear/life.h"

/* Fills the spots of some loads from a solved chip. */
void life_read_loads(const Life *life, const CutModel *cut_model, WearLoads *loads);

/* Adds a solve on the coarse mesh, corrected by the difference of `fine` from `coarse`. */
void life_add_solve(Life *life, LifeSolve *solve, const EdgeWear *wear);
void life_forget_solves(Life *life);

/* The factors on the library's figures of wear that best meet some tested cuts. */
#pragma once

#include "study/fit/tested_cut.h"

typedef struct LifeFit LifeFit;

/* The cuts are all on one work, and are borrowed. Their lives give only their loads. */
LifeFit *life_fit_create(const TestedCut *cuts, int count, Error *error);
void life_fit_destroy(LifeFit *fit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LifeFit, life_fit_destroy)

/* As the list wear.factors. The scale is the one with which a tested tool meets its own tests.
 * Raises `miss` to the largest factor by which that tool then misses a reading. */
Value *life_fit_factors(const LifeFit *fit, int tool, double *miss);

/* Whether it has changed more than the scale, so that the lives' loads are worth finding again. */
bool life_fit_changes_course(const LifeFit *fit);

/* Gives the model of a tested cut the fitted factors, but for that of deformation. */
void life_fit_apply(const LifeFit *fit, LifeModel *model);

/* Which runs of a study get pictures for its report. */
#pragma once

#include "postproc/report/figures.h"
#include "study/analysis/analysis.h"
#include "study/sweep/plan.h"

/* The lowest peak that a rank has drawn, and the highest of each variant. It begins with all but
 * the first two zero. */
typedef struct {
    bool ranked;        /* the study has a winner, unlike one of readings */
    bool shares_solves; /* several ranks solve each run, so one of them cannot solve it again */
    bool begun;
    double lowest, highest[MAPPED_VARIANTS];
} RowPictures;

/* Draws the first run of each variant, and any that is the hottest of its variant or the coolest of
 * all so far. So the study's extremes have pictures on whichever rank, and few others do. Sets each
 * entry of `taken` to new pictures, or to NULL. */
void row_pictures_take(RowPictures *pictures, const Plan *plan, const int *indices,
                       Analysis *const *analyses, int count, Pictures **taken);

/* Which figures a run or a study gets. */
#pragma once

#include "postproc/files/overview.h"
#include "postproc/report/gallery.h"

enum { MAPPED_VARIANTS = CHART_NAMES, MOST_SERIES = 12 /* runs that are all drawn */ };

void figures_of_run(Gallery *gallery, const json_t *result, const Pictures *pictures);

/* `winner` is the best run's row with its detailed pictures, or NULL. */
void figures_of_study(Gallery *gallery, const Overview *overview, const json_t *winner);

/* For the files that make the figures. `runs` are one run, or several to compare. */

/* It borrows both, and neither is NULL. */
typedef struct {
    const json_t *result;
    const Pictures *pictures;
} DrawnRun;

/* The shaded views, the layers magnified, and where the heat goes. `whose` may be "". */
void figures_add_views(Gallery *gallery, const Pictures *pictures, const char *whose);
void figures_add_heat(Gallery *gallery, const DrawnRun *run, const char *whose);

/* Which coating lies where, and the section through the edge. */
void figures_add_design(Gallery *gallery, const Pictures *pictures, const char *whose);

/* Each kind of map of stress and wear, on one scale for all runs. */
void figures_add_stress_and_wear(Gallery *gallery, const DrawnRun *runs, int count);

/* Along the chip's flow and down through the layers. */
void figures_add_profiles(Gallery *gallery, const DrawnRun *runs, int count);

/* Does nothing for a run without a map of its limits. */
void figures_add_limits(Gallery *gallery, const DrawnRun *run, int number);

/* The series whose charts' names begin with `prefix`. */
void figures_add_series(Gallery *gallery, const DrawnRun *runs, int count, const char *prefix);

/* For the runs whose edges evolve: their wear in time, their stacks and Taylor's lines. */
void figures_add_life(Gallery *gallery, const DrawnRun *runs, int count);

/* Against each swept or measured key. */
void figures_add_sweep(Gallery *gallery, const Overview *overview);

/* Predicted against measured, and logged curves. */
void figures_add_agreement(Gallery *gallery, const Overview *overview);

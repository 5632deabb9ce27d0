/* Which figures a run or a study gets. */
#pragma once

#include "postproc/files/overview.h"
#include "postproc/report/gallery.h"

enum { MAPPED_VARIANTS = CHART_NAMES, MOST_SERIES = 12 /* runs that are all drawn */ };

void figures_of_run(Gallery *gallery, const json_t *result);
void figures_of_study(Gallery *gallery, const Overview *overview);

/* For the files that make the figures. `results` is an array of one run's, or of several to
 * compare. */

/* The shaded views, the layers magnified, and where the heat goes. `whose` may be "". */
void figures_add_views(Gallery *gallery, const json_t *result, const char *whose);
void figures_add_heat(Gallery *gallery, const json_t *result, const char *whose);

/* Each kind of map of stress and wear, on one scale for all results. */
void figures_add_stress_and_wear(Gallery *gallery, const json_t *results);

/* Along the chip's flow and down through the layers. */
void figures_add_profiles(Gallery *gallery, const json_t *results);

void figures_add_limits(Gallery *gallery, const json_t *result, int number);

/* The series whose charts' names begin with `prefix`. */
void figures_add_series(Gallery *gallery, const json_t *results, const char *prefix);

/* Against each swept or measured key. */
void figures_add_sweep(Gallery *gallery, const Overview *overview);

/* Predicted against measured, and logged curves. */
void figures_add_agreement(Gallery *gallery, const Overview *overview);

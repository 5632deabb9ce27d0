/* Turning along a contour, as a steady cut at each station. */
#pragma once

#include "cutting/profile.h"
#include "simulation/simulate.h"

typedef struct {
    ProfilePoint point;
    double path; /* m, the length of contour that it stands for */
    CutChange change;
    Run *run; /* NULL if the tool does not reach it */
} Station;

typedef struct {
    const Case *spec; /* borrowed */
    Profile profile;
    int count;
    Station *stations;
    const Station *hottest; /* once it is solved; this one alone keeps its fields */
} Contour;

/* With each station taken as far as the analytic model. NULL, as bad input, if the case's [contour]
 * is not sound. */
Contour *contour_create(Case *spec, Error *error);
void contour_destroy(Contour *contour);

/* Whether the tool reaches a station, and the model accepts its cut. */
bool station_is_cut(const Station *station);

/* Fails if a solve does, or if no station can be cut. Collective. */
bool contour_solve(SystemCache *cache, const CellSizes *sizes, Wanted wanted, Contour *contour,
                   Error *error);

/* The minutes that a run takes to cut a station's stretch, and those of all stations that are cut.
 */
double station_time(const Station *station, const Run *run);
double contour_time(const Contour *contour);

/* The length along the axis that the tool cannot reach, or whose stations the model refuses. */
double contour_uncut(const Contour *contour);

/* A station's row of a series, with the results of a run there (which may be NULL). */
json_t *station_row(const Station *station, const Run *run);

/* After the solve. Adds `contour` and the series `stations` to a result. */
void contour_report(const Contour *contour, json_t *result);

/* Adds the worst of all stations' warnings, and says what is not cut. */
void contour_warn(const Contour *contour, Warnings *warnings);

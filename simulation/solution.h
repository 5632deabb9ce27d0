/* All that solving one cut finds, apart from its fields. */
#pragma once

#include "simulation/stress/stress_report.h"
#include "simulation/temperatures.h"
#include "simulation/wear/life.h"
#include "simulation/wear/wear_results.h"

/* The tool at one moment, or in the steady state. */
typedef struct {
    double time; /* s; 0 in the steady state */
    bool cutting;
    Temperatures temperatures;
    Partition partition;
    double heat_in, heat_out; /* W: through the contacts, and to the sinks */
} ToolState;

/* The copy shares the temperatures. */
ToolState tool_state_share(const ToolState *state);
void tool_state_clear(ToolState *state);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ToolState, tool_state_clear)

static inline const ZoneReading *tool_state_zone(const ToolState *state, int zone) {
    return temperatures_zone(&state->temperatures, zone);
}

/* One strip of the rake contact, over all lanes. */
typedef struct {
    double power;       /* W */
    double temperature; /* C; NAN if it has no face under it */
} StripReading;

typedef struct {
    ToolState steady;
    /* In time: the end of the hottest cut, at which limits and readings are judged, and the end of
     * the run. Otherwise both are the steady state. */
    ToolState hottest, last;
    GArray *history;   /* of ToolState, one for each step; NULL unless it ran in time */
    double undershoot; /* K, by which the hottest field was cut off at its lower bound */
    GArray *profile;   /* of StripReading, at the last moment */
    int unknowns, cells;
    double estimated_error; /* of the mesh, as a share; NAN unless it was refined */
    StressResults stress;
    WearResults *wear;  /* NULL if it was not solved */
    Life *life;         /* likewise, or if the edge stays fresh */
    bool valid;         /* no contact passes the work's melting point */
    Warnings *warnings; /* about this solve */
} Solution;

Solution *solution_create(void);
void solution_destroy(Solution *solution);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Solution, solution_destroy)

/* A zone's highest temperature (C) at any time. */
double solution_peak(const Solution *solution, int zone);

/* The life (s) that tests or constants give; NAN if there is none. */
double solution_life(const Case *spec, const Solution *solution);

/* The moments of an interrupted cut's last cycle at which its stress is solved. */
#pragma once

#include "input/case.h"
#include "solver/transient.h"

/* A temperature field at some moment of a cycle. */
typedef struct {
    const double *rise;    /* K, for each unknown */
    bool loaded, unloaded; /* both hold as the tool enters or leaves the cut */
} Phase;

enum { CYCLE_MARKS = 6, CYCLE_PHASES = CYCLE_MARKS + 1 };

typedef struct {
    int unknowns;
    struct {
        double time, miss; /* s: that is wanted, and by which the field in hand misses it */
        double *rise;      /* NULL if the mark is not needed */
    } marks[CYCLE_MARKS];
} Cycle;

/* It has no marks unless the case asks for stress in an interrupted cut. */
Cycle cycle_create(const Case *spec, int unknowns);
void cycle_clear(Cycle *cycle);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cycle, cycle_clear)

void cycle_observe(Cycle *cycle, const Moment *moment);

/* Lists the end of the cut first and `last` last, and returns their number. They borrow fields. */
int cycle_phases(const Cycle *cycle, Phase last, Phase phases[CYCLE_PHASES]);

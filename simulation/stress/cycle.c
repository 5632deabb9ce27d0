#include "simulation/stress/cycle.h"

#include <string.h>

/* In the cut, and then in the pause. The skin is steepest soon after each change. */
enum { STRETCH_MARKS = CYCLE_MARKS / 2 };
static const double shares[STRETCH_MARKS] = {1, 0.3, 0.05};

Cycle cycle_create(const Case *spec, int unknowns) {
    const TimeSettings *time = &spec->time;
    Cycle cycle = {.unknowns = unknowns};
    double period = time->in_cut + time->out_of_cut;
    for (int i = 0; spec->stress.present && time->out_of_cut > 0 && i < CYCLE_MARKS; i++) {
        double share = shares[i % STRETCH_MARKS],
               first = i < STRETCH_MARKS ? share * time->in_cut
                                         : time->in_cut + share * time->out_of_cut,
               cycles = floor((time->duration - first) / period + 1e-9);
        cycle.marks[i].time = first + cycles * period;
        cycle.marks[i].miss = INFINITY;
        if (cycles >= 0) cycle.marks[i].rise = g_new0(double, unknowns);
    }
    return cycle;
}

void cycle_clear(Cycle *cycle) {
    for (int i = 0; i < CYCLE_MARKS; i++) g_free(cycle->marks[i].rise);
}

void cycle_observe(Cycle *cycle, const Moment *moment) {
    for (int i = 0; i < CYCLE_MARKS; i++) {
        double miss = fabs(moment->time - cycle->marks[i].time);
        if (!cycle->marks[i].rise || miss >= cycle->marks[i].miss) continue;
        cycle->marks[i].miss = miss;
        memcpy(cycle->marks[i].rise, moment->rise, (size_t)cycle->unknowns * sizeof(double));
    }
}

int cycle_phases(const Cycle *cycle, Phase last, Phase phases[CYCLE_PHASES]) {
    int count = 0;
    /* A run that ends within its first cut is hottest at its end. */
    for (int i = 0; cycle->marks[0].rise && i < CYCLE_MARKS; i++) {
        bool changes = i % STRETCH_MARKS == 0, cutting = i < STRETCH_MARKS;
        if (cycle->marks[i].rise)
            phases[count++] =
                (Phase){cycle->marks[i].rise, cutting || changes, !cutting || changes};
    }
    phases[count] = last;
    return count + 1;
}

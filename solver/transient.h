/* Temperatures in time, from a tool at ambient, with error-controlled steps. */
#pragma once

#include "solver/contacts.h"

typedef struct {
    double time; /* s */
    const double *rise;
    bool cutting;
    bool ends_stretch; /* it is the last step of a cut or of a pause, or of the whole run */
    double in, out;    /* W: through the contacts, and to the sinks */
    int frame;         /* from 0 at the frames' times; -1 after an ordinary step */
    double undershoot; /* K, by which the field was cut off at its lower bound */
} Moment;

typedef struct {
    double duration;           /* s */
    double in_cut, out_of_cut; /* s; the cut is continuous if `out_of_cut` is 0 */
    double tolerance;          /* on each step's error, relative to the peak rise */
    double peak;               /* K, about the largest rise that will occur */
    const double *steady; /* K, the rise in an unbroken cut; needed only with coupled contacts */
    int frames;           /* evenly spaced, the first after one interval */
    double (*fluid_scale)(double time); /* varies the fluids' rises; may be NULL */
    /* Called at the start, at frames and after each step, with the contacts' powers up to date.
     * Returns false, having filled `error`, to stop. */
    bool (*observe)(void *context, const Moment *moment, Error *error);
    void *context;
} Schedule;

/* Leaves the last state in `rise`. Collective. */
bool transient_solve(System *system, Contacts *contacts, const Schedule *schedule, double *rise,
                     Error *error);

/* Steady temperatures under one or many loads. */
#pragma once

#include "solver/contacts.h"

typedef struct {
    Contacts *contacts; /* borrowed; coupled powers are filled in */
    double *rise;       /* K, for each unknown; the caller allocates it */
    double in, out;     /* W: through the contacts, and to the sinks */
    bool solved;
    Error error; /* unless solved */
} Steady;

/* Solves the loads together, in blocks. One that fails does not stop the others. Collective. */
void steady_solve(System *system, Steady *loads, int count);

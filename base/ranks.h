/* The processes that share a list of work, as code that knows nothing of MPI sees them. */
#pragma once

#include "base/wire.h"

typedef struct Ranks {
    int index, count;
    /* Replaces each rank's bytes by those of all, in order. NULL for a single rank. */
    void (*join)(const struct Ranks *ranks, GString *bytes);
    const void *context;
} Ranks;

extern const Ranks single_rank;

typedef struct {
    int first, end;
} IndexRange;

/* One rank's part of the items from `first` up to `end`. The parts follow each other in order. */
IndexRange ranks_range(const Ranks *ranks, int first, int end);

/* Collective. Each rank hands in the wire that it has filled, and then reads everyone's from it.
 */
void ranks_pool(const Ranks *ranks, Wire *wire);

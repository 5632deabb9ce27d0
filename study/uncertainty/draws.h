/* Seeded samples of a surface's outputs. Each input has a stream of its own, which depends only on
 * its name and the seed, so that two runs share the samples of all that they have in common. */
#pragma once

#include "postproc/result.h"

typedef struct Streams Streams;

/* With the surface's number of samples, and its seed. */
Streams *streams_create(const json_t *surface);
void streams_destroy(Streams *streams);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Streams, streams_destroy)

int streams_length(const Streams *streams);

/* Which streams vary. The rest stay at their middles. */
typedef struct {
    bool inputs, model;
    const char *only; /* if not NULL, this one alone */
} Varying;

typedef struct Draws Draws;

/* It borrows the surface. */
Draws *draws_create(const json_t *surface, Streams *streams, Varying varying);
void draws_destroy(Draws *draws);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Draws, draws_destroy)

/* The samples of one output, which the caller frees; NULL if there is none of that name. */
double *draws_of(const Draws *draws, const char *name);

/* Sets `low` and `high`, between which 90% of the samples lie. It reorders them. */
void draws_put_band(double *samples, int count, json_t *object);

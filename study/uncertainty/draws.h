/* Seeded samples of a surface's outputs. Each input has a stream of its own, which depends only on
 * its name and the seed, so that two runs share the samples of all that they have in common. */
#pragma once

#include "study/uncertainty/response_surface.h"

typedef struct Streams Streams;

/* With the surface's number of samples, and its seed. */
Streams *streams_create(const ResponseSurface *surface);
void streams_destroy(Streams *streams);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Streams, streams_destroy)

/* Which streams vary. The rest stay at their middles. */
typedef struct {
    bool inputs, model;
    const char *only; /* if not NULL, this one alone */
} Varying;

typedef struct Draws Draws;

/* It borrows the surface. */
Draws *draws_create(const ResponseSurface *surface, Streams *streams, Varying varying);
void draws_destroy(Draws *draws);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Draws, draws_destroy)

/* The samples of one output, which the caller frees. */
double *draws_of(const Draws *draws, guint output);

/* The ends between which 90% of the samples lie. */
typedef struct {
    double low, high;
} ErrorBand;

/* It reorders the samples. */
ErrorBand error_band_of(double *samples, int count);

/* Sets `low` and `high` in an object of a result. */
void error_band_report(ErrorBand band, json_t *object);

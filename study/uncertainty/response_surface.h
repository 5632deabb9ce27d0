/* How a run's results respond to each uncertain input.
 *
 * An effect is the change of an output less its zero, or of the logarithm of that, with one input
 * at a knot. A knot is the input's value, or its logarithm. */
#pragma once

#include "input/spread.h"
#include "postproc/result.h"

enum { KNOTS = 3 };

/* What something changes by for one standard deviation of a stream of samples. */
typedef struct {
    char *stream;
    double shift;
} StreamShift;

/* An array of StreamShift. */
GArray *stream_shifts_create(void);
void stream_shifts_add(GArray *shifts, const char *stream, double shift);

typedef struct {
    char *name;         /* of the result */
    double value, zero; /* in its unit; a temperature's zero is the ambient */
    double ceiling;     /* that it cannot pass; or NAN */
    bool logarithmic;   /* its effects multiply */
    GArray *errors;     /* of StreamShift: the model's own, on its logarithm */
} SurfaceOutput;

typedef struct {
    char *name, *basis;
    Spread spread;
    double least, most; /* that its key allows; or NAN */
    GArray *follows;    /* of StreamShift */
    bool logarithmic;   /* its knots are logarithms */
    double knots[KNOTS];
    double (*effects)[KNOTS]; /* for each output */
} SurfaceInput;

typedef struct {
    int samples, seed;
    bool friction_assumed;
    GArray *outputs, *inputs;
} ResponseSurface;

/* It owns all that its outputs and inputs point to. */
ResponseSurface *response_surface_create(int samples, int seed);
void response_surface_destroy(ResponseSurface *surface);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ResponseSurface, response_surface_destroy)

static inline SurfaceOutput *surface_output(const ResponseSurface *surface, guint index) {
    return &g_array_index(surface->outputs, SurfaceOutput, index);
}

static inline SurfaceInput *surface_input(const ResponseSurface *surface, guint index) {
    return &g_array_index(surface->inputs, SurfaceInput, index);
}

/* The index of the output of this name, or -1. */
int surface_find_output(const ResponseSurface *surface, const char *name);

/* The same, but that of an interrupted cut's end where there is one. */
int surface_find_in_cut(const ResponseSurface *surface, const char *name);

/* As a study's checkpoint keeps it until the baseline is known. This layout is part of format 1. */
json_t *response_surface_store(const ResponseSurface *surface);
ResponseSurface *response_surface_load(const json_t *stored);

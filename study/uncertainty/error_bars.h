/* The bands of a solved operation, and what drives them. */
#pragma once

#include "simulation/operation.h"
#include "study/uncertainty/draws.h"

#define USUAL_FOCUS "zones.insert.max"

typedef struct {
    ErrorBand whole, inputs, model; /* from both causes, and from each alone */
} OutputBands;

/* An input, with the variance that it alone gives the focus. */
typedef struct {
    const SurfaceInput *input;
    double variance;
} Driver;

typedef struct {
    ResponseSurface *surface;
    OutputBands *bands;              /* for each of its outputs */
    guint focus;                     /* the output whose drivers are ranked */
    GArray *drivers;                 /* the strongest first */
    double model_variance, variance; /* of the focus: the model's part, and the sum of all parts */
    double *conduction;              /* for each output, as compare_variants.h sets it; or NULL */
} ErrorBars;

/* The operation's fields stay valid. Collective. NULL on failure. */
ErrorBars *error_bars_find(SystemCache *cache, const CellSizes *sizes, Wanted wanted,
                           const Operation *operation, Warnings *warnings, Error *error);
void error_bars_destroy(ErrorBars *bars);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ErrorBars, error_bars_destroy)

/* Adds `uncertainty` to a result. */
void error_bars_report(const ErrorBars *bars, json_t *result);

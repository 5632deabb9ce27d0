/* Filled bands between isolines, on two axes. Each returns SVG that the caller frees. */
#pragma once

#include "postproc/draw/isolines.h"
#include "postproc/draw/pictures.h"

/* `xs` and `ys` rise. */
char *bands_of_lattice(const ValueGrid *lattice, const char *title, const char *const labels[2],
                       const Levels *levels, const Style *style);

/* The layers on the substrate. */
char *bands_of_stack(const LayerStack *stack, const char *title, const Levels *levels,
                     const Style *style);

/* How a LimitsMap is put to the reader. */
typedef struct {
    const char *axes[2];
    double factors[2]; /* from each key's unit to its axis's */
    double best[2];    /* in the keys' units */
    char **limits;     /* one for each */
} LimitsLabels;

/* Shades where each limit of a search is broken, and marks the best choice. */
char *bands_of_limits(const LimitsMap *map, const LimitsLabels *labels, const char *title,
                      const Style *style);

/* Filled bands between isolines, on two axes. Each returns SVG that the caller frees, or NULL. */
#pragma once

#include "postproc/draw/isolines.h"
#include "postproc/result.h"

/* `xs` and `ys` rise. */
char *bands_of_lattice(const ValueGrid *lattice, const char *title, const char *const labels[2],
                       const Levels *levels, const Style *style);

/* The layers on the substrate, from postproc/draw/slice.h. */
char *bands_of_stack(const json_t *stack, const char *title, const Levels *levels,
                     const Style *style);

/* Where each limit of a search holds: {side, axes [{label, low, high, best}], limits [{name,
 * excess}]}, with `side` by `side` excesses. */
char *bands_of_limits(const json_t *limits, const char *title, const Style *style);

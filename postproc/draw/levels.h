/* A colour scale of distinct bands. */
#pragma once

#include "postproc/draw/svg.h"

enum { MOST_BANDS = 21, COLOUR_BAR_WIDTH = 66 };

typedef struct {
    int count;
    double at[MOST_BANDS + 1]; /* the bands' edges, rising */
    bool diverging;            /* blue below zero and red above; or else from dark to bright */
    bool passed[2];            /* some values lie below its lower end, or above its upper */
    const char *unit;
} Levels;

/* Widens `ends` to hold some values, of which any may be NAN. */
void levels_find_ends(const float *values, int count, double ends[2]);

/* Even bands over the `found` values, or exactly between the `given` ends unless they are NAN. */
Levels levels_even(const double found[2], const double given[2], const char *unit);

/* Bands that widen upward, so that a cool holder and a hot contact both show. */
Levels levels_widening(const double found[2], const double given[2], const char *unit);

/* Values beyond the ends are in the end bands. */
int levels_band(const Levels *levels, double value);

/* As 0xRRGGBB. */
unsigned levels_colour(const Levels *levels, int band);

/* An end that some values pass is pointed. */
void levels_draw_bar(GString *svg, const Levels *levels, double left, double top, double bottom);

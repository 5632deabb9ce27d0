/* The stretch of edge that is in the cut, and the contacts that it sweeps. */
#pragma once

#include <stdint.h>

#include "cutting/outline.h"

typedef struct {
    double tip[2], end[2];      /* m, the ends of the engaged edge */
    double along[2], inward[2]; /* the chord's direction from the tip, and its inward normal */
    double width;               /* m, the chord */
    double approach_angle;      /* rad, as the force laws take it */
    double nose_centre[2];      /* m */
    double nose_radius;         /* m */
    double arc_width;           /* m, how much of the chord lies over the nose arc */
    double tip_line[2];         /* the way that the flank under the tip leans */
    double end_tangent[2];
} Engagement;

/* Fails as bad input if the depth is longer than the edge, or the minor edge would rub. */
bool engagement_find(const Outline *outline, double depth, double approach_angle,
                     Engagement *engagement, Error *error);

/* The point `across` the chord from the tip, and `flow` from the edge along the chip's path. */
void engagement_point(const Engagement *engagement, double across, double flow, double point[2]);

/* The inverse. Beyond the chord's ends, `flow` counts from the nearer end. */
void engagement_locate(const Engagement *engagement, const double point[2], double *across,
                       double *flow);

/* Three distances (m) that are all positive on the flank below the engaged edge, and nowhere else
 * on the flanks. `slack` is how far the flank may lean inward. */
void engagement_flank_bounds(const Engagement *engagement, const double point[2], double slack,
                             double bounds[3]);

/* Where the chip leaves: `length` from the middle of the edge, or as far as the face goes. */
void engagement_contact_end(const Engagement *engagement, const Outline *outline, double length,
                            double point[2]);

/* The longest path of the chip within the outline, up to `length`. */
double engagement_longest_path(const Engagement *engagement, const Outline *outline, double length);

/* The share of the rake contact's nominal area that carries one label. */
typedef struct {
    uint64_t label;
    double share;
} Share;

typedef uint64_t (*Labeller)(const void *context, const double point[2]);

/* Lists the Shares of the rake contact that lie on the face. The caller frees the array. */
GArray *engagement_shares(const Engagement *engagement, const Outline *outline, double length,
                          Labeller labeller, const void *context);

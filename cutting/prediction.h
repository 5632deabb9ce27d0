/* The whole chip, predicted from the workpiece's flow stress as lanes along the edge.
 *
 * Its patches are numbered lane by lane: first the strips of the rake contact, then the rows of the
 * wear land. */
#pragma once

#include "cutting/lane.h"
#include "cutting/section.h"
#include "cutting/sources.h"

typedef struct {
    Regime regime;
    Factors factors;       /* the workpiece's own, or those that meet the measurements */
    double approach_angle; /* rad */
    int lane_count, patch_count;
    Slice slices[MAX_LANES];
    Lane lanes[MAX_LANES];
    Strip *patches;
    /* Sums over the lanes: */
    Chip chip;
    Forces forces;
    double thrust_angle;     /* rad, from the passive force toward the feed force */
    Sources sources;         /* without the free rises and impedances */
    double reach[MAX_LANES]; /* m, of the rake contact at each knot, along the chip's flow */
    double rake_angle;       /* rad, that the chip meets, */
    double dead_angle;       /* of which dead metal has added this */
    double edge_radius;      /* m */
    double sticking_length;  /* m */
    double stalled;          /* the share of the uncut section whose lanes are stalled */
} Prediction;

/* Not yet solved; the tool is flat, bare carbide that draws no heat. It borrows the tables of
 * `work`. Fails as bad input. */
Prediction *prediction_create(const Cut *cut, const Work *work, const Engagement *engagement,
                              double ambient, int strips, int segments, Error *error);
void prediction_destroy(Prediction *prediction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Prediction, prediction_destroy)

/* Solves every lane with the present factors, and adds them up. */
void prediction_solve(Prediction *prediction);

/* Lets the tool draw heat from the rake contact in proportion to its rise, in W/(m2 K). */
void prediction_assume_tool(Prediction *prediction, double conductance);

/* Sets, or gets, the watts that the tool draws from each patch. */
void prediction_set_powers(Prediction *prediction, const double *power);
void prediction_get_powers(const Prediction *prediction, double *power);

/* The tangent of a solved chip: rise = free_rise - impedance * power. Fills the blocks on the
 * diagonal of a lower triangular matrix, by rows. */
void prediction_tangent(const Prediction *prediction, double *free_rise, double *impedance);

/* The two lanes whose knots lie around a place (m) across the chord. */
typedef struct {
    int first;
    double onward; /* the share of the way from the first's knot to the next's */
} LanePair;

LanePair prediction_lanes_at(const Prediction *prediction, double across);

/* By how much (K) the hottest point exceeds the mean of the hottest patch. */
double prediction_crest(const Prediction *prediction);

/* The means (Pa) of one strip over all lanes, and the share of it that sticks. */
typedef struct {
    double pressure, stress, sticking;
} StripLoad;

StripLoad prediction_strip_load(const Prediction *prediction, int strip);

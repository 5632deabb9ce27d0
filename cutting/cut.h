/* What the analytic models are given. docs/model.md leads to their equations. */
#pragma once

#include <math.h>

#include "cutting/law_properties.h"
#include "materials/library.h"

typedef enum { HEAT_COUPLED, HEAT_WEDGE, HEAT_PUBLISHED, HEAT_PRESCRIBED } HeatKind;

typedef enum { MECHANICS_AUTO, MECHANICS_LAWS, MECHANICS_PREDICTED } Mechanics;

/* What can be measured in a cut. */
typedef enum {
    MEASURED_CUTTING,
    MEASURED_THRUST,
    MEASURED_COMPRESSION,
    MEASURED_LENGTH,
    MEASURED_KINDS
} Measured;

/* A value that the case does not give is NAN. */
typedef struct {
    HeatKind model;
    Mechanics mechanics;      /* never auto */
    Material workpiece;       /* its name is NULL when the case has none */
    LawProperties properties; /* of the workpiece */
    double speed;             /* m/s */
    double feed, depth;       /* m */
    double approach_angle;    /* rad */
    double rake_angle;        /* rad; with a `seat_tilt`, that of the thickest part of the chip */
    double seat_tilt;         /* rad; NAN unless the chip follows the insert's own rake face */
    double flank_wear;        /* m */
    double diameter;          /* m */
    double hardness;          /* HB */
    double edge_radius;       /* m */
    double force_factor;
    double cutting_force, thrust_force; /* N, measured */
    double chip_compression;            /* measured */
    double contact_length;              /* m, measured */
    double carried[MEASURED_KINDS];     /* the factor that each has set in another cut */
} Cut;

#define USUAL_EDGE_RADIUS 25e-6 /* m, an estimate; honed inserts have 10 to 80 um */

/* The hone (m) that a predicted chip takes. */
static inline double cut_edge_radius(const Cut *cut) {
    return isnan(cut->edge_radius) ? USUAL_EDGE_RADIUS : cut->edge_radius;
}

static inline bool cut_follows_face(const Cut *cut) {
    return !isnan(cut->seat_tilt);
}

/* 1 if there is none. */
static inline double cut_carried(const Cut *cut, Measured kind) {
    return isnan(cut->carried[kind]) ? 1 : cut->carried[kind];
}

typedef struct {
    double width;          /* m, b */
    double thickness;      /* m, a, before it is cut */
    double compression;    /* k */
    double contact_length; /* m, l */
    double approach_angle; /* rad, as the force laws take it */
} Chip;

/* A part of the rake contact on which one material is outermost. */
typedef struct {
    const Material *coating; /* NULL where the substrate is bare */
    double share;            /* the shares add up to 1 */
} Exposure;

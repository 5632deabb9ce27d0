/* One lane of the chip: a stretch of the edge that cuts as an orthogonal tool does. */
#pragma once

#include "cutting/chip_path.h"
#include "cutting/coolant.h"
#include "cutting/rubbing.h"

/* What all lanes of a cut share. */
typedef struct {
    Work work;          /* its tables are borrowed */
    Strips rake, flank; /* `flank` has none without wear */
    double speed;       /* m/s */
    double ambient;     /* C */
    CoolantOnChip coolant;
} Regime;

typedef struct {
    /* Given: */
    double thickness;   /* m, uncut, square to the edge */
    double wear;        /* m, the height of its land */
    double edge_radius; /* m */
    ChipPath path;
    /* Found: */
    double free_length;    /* m, of its rake contact if the face did not cut that short */
    double shear_angle;    /* rad */
    double shear_rise;     /* K */
    double shear_strength; /* Pa */
    double work_share;     /* of the shear plane's heat */
    double compression;    /* chip thickness over uncut thickness */
    Rubbing rake, land;
    /* In N/m of edge: */
    double chip_cutting, chip_thrust;
    double edge_cutting, edge_thrust;
    double land_cutting, land_thrust;
    bool stalled;     /* no shear angle balances the friction, and the least is held */
    double steepness; /* of that balance against the shear angle, as a guess for the next solve */
} Lane;

/* The caller provides the lane's strips, with their `surface` and `drawn`. What was found before
 * is the guess; a new lane is zero. */
void lane_solve(Lane *lane, const Regime *regime, const Factors *factors);

/* The rake angle (rad) that the chip meets. Below it, metal that stands before the edge forms a
 * face of its own. */
double lane_rake_angle(const Lane *lane, const Factors *factors);

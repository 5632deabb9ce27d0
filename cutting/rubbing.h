/* Metal that slides fast over a contact, strip by strip: its friction heats it, and its heat limits
 * its friction. It serves the chip on the rake face and the work on the wear land. */
#pragma once

#include "cutting/work.h"

enum { MAX_STRIPS = 128 };

/* The division of a contact's length. */
typedef struct {
    int count;
    double start[MAX_STRIPS + 1]; /* as shares of the length */
    double *kernel;               /* `strip_influence` of each on each, by rows */
} Strips;

void strips_create(int count, Strips *strips);
void strips_clear(Strips *strips);

typedef struct {
    /* Given: */
    double surface;  /* the friction factor of the tool there */
    double friction; /* the coefficient of sliding */
    double arrival;  /* K, the metal's rise if nothing rubbed it */
    double drawn;    /* W/m of width, taken by the tool */
    /* Found: */
    double rise;      /* K, the strip's mean */
    double stress;    /* Pa, of friction */
    double weakening; /* Pa/K, its slope against the rise */
    double sticking;  /* the share of the strip in which the metal's strength sets the friction */
} Strip;

typedef struct {
    /* Given: */
    double speed, length; /* m/s, m */
    double pressure;      /* Pa, the mean */
    /* The pressure goes with (1 - taper x)^2 at a share x of the length. So it is even for 0, falls
     * to nothing for 1, and lies between on a contact that is cut short. */
    double taper;
    double wetted;      /* the share at the end of a tapered contact that has no friction */
    double strength;    /* Pa, in shear at room temperature */
    double conductance; /* W/(m2 K), of a tool that draws heat in proportion to the rise */
    Strip *strip;
    /* Found: */
    double mean_rise, mean_stress; /* K, Pa */
    double effusivity;             /* W s^0.5/(m2 K) */
} Rubbing;

/* What was found before is the guess. `ambient` is in C. */
void rubbing_solve(Rubbing *rubbing, const Strips *strips, const Work *work, double ambient);

/* The mean pressure (Pa) on one strip. */
double rubbing_pressure(const Rubbing *rubbing, const Strips *strips, int index);

/* The pressure (Pa) at a share of the length. */
double rubbing_pressure_at(const Rubbing *rubbing, double share);

/* The highest rise (K) at any point, from the strips' means. */
double rubbing_peak(const Rubbing *rubbing, const Strips *strips);

/* The rise (K) at a share of the length, likewise. */
double rubbing_rise_at(const Rubbing *rubbing, const Strips *strips, double share);

/* How each strip's rise falls with the watts that the tool draws from each, on a contact `width` m
 * wide. Fills the lower triangle of a matrix whose rows are `stride` apart. */
void rubbing_impedance(const Rubbing *rubbing, const Strips *strips, double width,
                       double *impedance, int stride);

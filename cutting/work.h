/* The workpiece as the predicted chip needs it: its strength and thermal properties when hot. */
#pragma once

#include "cutting/cut.h"

/* What measurements may adjust. Each is a key of [materials.NAME]. */
typedef struct {
    double strength; /* scales the flow stress */
    double thrust;   /* scales the rake face's friction, and the thrust of edge and land */
    double merchant; /* rad */
    double contact;  /* scales the contact length */
} Factors;

typedef struct {
    double yield, hardening; /* Pa: Johnson and Cook's A and B, at the cut's hardness */
    double hardening_power, rate_sensitivity, softening_power; /* their n, C and m */
    double reference_rate;                                     /* 1/s */
    double melting_point;                                      /* C */
    double friction;                                           /* of sliding on bare carbide */
    Factors factors;
    Curve *conductivity; /* W/(m K) against C */
    Curve *capacity;     /* J/(m3 K) against C */
} Work;

void work_clear(Work *work);

/* The shear strength (Pa) at room temperature, without the strength factor. */
double work_cold_strength(const Work *work, double strain, double rate);

/* The share of that strength which is left at a temperature (C), and its slope (1/K). */
double work_softening(const Work *work, double temperature, double *slope);

/* The root of conductivity times capacity, in W s^0.5/(m2 K). */
double work_effusivity(const Work *work, double temperature);

/* Usui's law of wear, and the life that follows from it. Temperatures are in K. */
#pragma once

#include <glib.h>

#define USUI_ACTIVATION 21950.0 /* K: P20 on steel above 1150 K (Usui et al. 1984) */

/* The depth that wears in a second (m), for a constant of 1/Pa. `rubbing` is the pressure times the
 * chip's speed, in Pa m/s. */
double wear_intensity(double rubbing, double temperature, double activation);

/* That over its value at 1000 MPa, 100 m/min and 1000 C. */
double wear_relative_rate(double intensity, double activation);

/* The life over that at 100 m/min with a contact whose mean is 1000 C. `speed` is in m/s. */
double wear_relative_life(double speed, double temperature, double activation);

/* The life (s) at that reference, from the logarithm of life times speed (m) where the contact is
 * infinitely hot. */
double wear_reference_life(double logarithm, double activation);

/* The depth (m) of crater that ends a carbide tool's life by ISO 3685, at a feed (m). */
double wear_crater_limit(double feed);

/* What one test says: log(something) = constant + activation / temperature. */
typedef struct {
    double temperature, logarithm;
} WearPoint;

/* The slope (K) of a straight line through them; NAN if they span too few kelvins to tell. */
double wear_fit_activation(const WearPoint *points, int count);

/* The constant of a line with this slope, and the largest factor by which a point misses it. */
double wear_fit_constant(const WearPoint *points, int count, double activation, double *miss);

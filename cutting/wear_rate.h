/* How fast a tool material loses depth where metal slides over it. docs/wear.md has the basis of
 * each constant. Temperatures are in K. */
#pragma once

#include "materials/resistance.h"

#define CHEMICAL_ACTIVATION 28000.0 /* K */
#define WEAR_TEMPERATURE 1233.0     /* at which a material's rates are stated */
#define WEAR_PRESSURE 1e9           /* Pa, likewise on the rake face */

/* What wears one place. */
typedef struct {
    double temperature;
    double sliding[WEAR_KINDS]; /* m/s: the speed that would wear as fast where rates are stated */
} WearSpot;

/* `speed` is in m/s. `rake` is the mean of the rake contact above the wear land, and `land` the
 * land's own. */
WearSpot wear_spot_on_flank(double speed, double rake, double land);

/* `speed` is the chip's, and `pressure` is in Pa. */
WearSpot wear_spot_on_rake(double speed, double pressure, double temperature);

/* The same place, with its speed times a factor and at another temperature. */
WearSpot wear_spot_changed(WearSpot spot, double speed_factor, double temperature);

/* The factor on abrasion of a work with this hardness (HB). It is about 1 at 200 HB. */
double wear_hardness_factor(double hardness);

/* The height (m) of the land that running-in leaves, from the hone and the coating's thickness. */
double wear_running_in(double hone, double coating);

/* The share of its creep that an edge spends in a second, this far (K) above its limit. */
double wear_creep_rate(double overheat);

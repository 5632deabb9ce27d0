/* The workpiece as the laws need it. Tables are read at WORK_TEMPERATURE, and what the workpiece
 * lacks is NAN. The empirical laws keep the units in which they were fitted. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define KIENZLE_RAKE 6.0 /* degrees, at which Kienzle's constants and `chip_compression` hold */

/* constant x^first y^second */
typedef struct {
    double constant, first, second;
} PowerLaw;

double power_law_at(PowerLaw law, double x, double y);

/* Each gives N, from the depth in mm and the feed in mm/rev. */
typedef struct {
    const char *substrate; /* NULL for any */
    const char *coating;   /* NULL for a bare insert */
    PowerLaw cutting, passive, feed;
} ForceLaw;

typedef struct {
    double rake_degrees;
    PowerLaw compression; /* from the speed in m/min and the feed in mm/rev */
} ChipLaw;

typedef struct {
    double conductivity;     /* W/(m K) */
    double diffusivity;      /* m2/s; NAN where the density and specific heat are to give it */
    double density;          /* kg/m3 */
    double specific_heat;    /* J/(kg K) */
    double tensile_strength; /* Pa */
    double kienzle_force;    /* N, on a chip of 1 by 1 mm */
    double kienzle_exponent, thrust_ratio, chip_compression;
    GArray *force_laws;      /* of ForceLaw, the case's own first */
    bool tabulated;          /* the forces come from those, and not from Kienzle's law */
    bool own_force_laws;     /* some are the case's */
    GArray *chip_laws;       /* of ChipLaw, by rising rake; empty where `chip_compression` serves */
    GArray *steel_chip_laws; /* those of steel 45, which move any other to another rake */
} LawProperties;

void law_properties_clear(LawProperties *properties);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LawProperties, law_properties_clear)

/* Means and extremes of a field over the tool's zones. */
#pragma once

#include "solver/patch.h"

typedef struct {
    RegionName built_in; /* its name, unless it is the user's */
    int user;            /* the geometry's zone, or -1 */
    bool volume;
    double size;           /* m2 or m3; if it is 0, the tool has no such zone and the rest is NAN */
    double mean, max, min; /* C */
    double max_at[3];      /* m */
} ZoneReading;

/* The places of the first zones. Layers, coating, shim, holder and the user's zones follow. */
enum {
    ZONE_RAKE_CONTACT,
    ZONE_FLANK_CONTACT,
    ZONE_RAKE,
    ZONE_FLANK,
    ZONE_SEAT,
    ZONE_INSERT,
    ZONE_SUBSTRATE,
    ZONE_TIP,
    ZONE_BODY /* behind a tip */
};

int zone_of_region(int region, int layer_count);

/* The weights of every fixed zone of one coated mesh. */
typedef struct Zones Zones;

Zones *zones_create(const Coated *coated, const Geometry *geometry);
void zones_destroy(Zones *zones);

/* The two contacts, each the union of some patches. */
typedef struct {
    const Patch *patches;
    int count;
} Cover;

/* An array with the ZoneReading of every zone, for a field of rises (K) above `ambient` (C). */
GArray *zones_read(const Zones *zones, const Cover covers[2], const double *rise, double ambient);

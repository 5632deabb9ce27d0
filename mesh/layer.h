/* Where a layer lies, and how thick it is at each place. */
#pragma once

#include "base/curve.h"
#include "mesh/geometry.h"

typedef struct {
    unsigned faces;   /* where it lies, */
    int zone;         /* and within which zone, or -1 */
    double thickness; /* m, on the rake face before any factor */
    int slices;       /* cells through it */
    /* Zero or NULL where the layer has no such thing: */
    double flank_thickness;         /* m */
    Curve *from_edge, *from_corner; /* factors on the thickness, against the distance in m */
    double taper;                   /* m, within its zone's rim, over which it runs out */
    bool graded;                    /* each slice is of another mixture */
    bool has_interface;             /* a further, thin slice at its bottom stands for that */
} Layer;

typedef struct {
    unsigned face;
    uint64_t zones;
    double x[3];   /* m */
    double upward; /* that part of the normal, which tells how far round a hone it is */
} SurfacePlace;

/* On a level rake face or a flank, before there is a mesh. */
SurfacePlace surface_place(const Geometry *geometry, unsigned face, const double x[3]);

bool layer_covers(const Layer *layer, unsigned face, uint64_t zones);

/* Whether its thickness is the same wherever it lies. */
bool layer_is_even(const Layer *layer);

/* In m; 0 where it does not lie. */
double layer_thickness_at(const Layer *layer, const Geometry *geometry, const SurfacePlace *place);

/* In m, the most that it can have anywhere. */
double layer_greatest_thickness(const Layer *layer);

/* With that of an interface. */
static inline int layer_slice_count(const Layer *layer) {
    return layer->slices + layer->has_interface;
}

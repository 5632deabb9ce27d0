#include "mesh/layer.h"

#include "base/vector.h"
#include "mesh/rake_face.h"

/* Between these upward parts of its normal, a hone goes from the flank's thickness to the rake's.
 */
#define HONE_FOOT 0.15
#define HONE_TOP 0.5

SurfacePlace surface_place(const Geometry *geometry, unsigned face, const double x[3]) {
    return (SurfacePlace){
        face, geometry_zones_at(geometry, face, x), {x[0], x[1], x[2]}, face == FACE_RAKE};
}

bool layer_covers(const Layer *layer, unsigned face, uint64_t zones) {
    return (layer->faces & face) && (layer->zone < 0 || (zones >> layer->zone & 1));
}

bool layer_is_even(const Layer *layer) {
    return layer->flank_thickness == 0 && !layer->from_edge && !layer->from_corner &&
           layer->taper == 0;
}

static double distance_from_edge(const Geometry *geometry, const double x[3]) {
    return hypot(outline_depth(&geometry->outline, x), rake_face_edge_height(geometry) - x[2]);
}

/* A side that is drawn along the cutting edge, or outside it, is no rim. */
static double distance_from_sides(const Geometry *geometry, const Zone *zone, const double x[2]) {
    double nearest = INFINITY;
    for (int i = 0, j = zone->count - 1; i < zone->count; j = i++) {
        const double *a = zone->points[j], *b = zone->points[i];
        double side[2] = {b[0] - a[0], b[1] - a[1]}, offset[2] = {x[0] - a[0], x[1] - a[1]};
        double share = CLAMP(dot2(offset, side) / dot2(side, side), 0, 1), deepest = -INFINITY;
        for (int step = 1; step < 8; step++)
            deepest = fmax(
                deepest, outline_depth(&geometry->outline, (double[]){a[0] + side[0] * step / 8,
                                                                      a[1] + side[1] * step / 8}));
        if (deepest > MICRON)
            nearest =
                fmin(nearest, hypot(offset[0] - share * side[0], offset[1] - share * side[1]));
    }
    return nearest;
}

static double distance_from_rim(const Geometry *geometry, const Zone *zone,
                                const SurfacePlace *place) {
    if (zone->kind == ZONE_RADIUS) return zone->size - hypot(place->x[0], place->x[1]);
    if (zone->kind == ZONE_POLYGON) return distance_from_sides(geometry, zone, place->x);
    return zone->size - fmax(outline_depth(&geometry->outline, place->x), -place->x[2]);
}

double layer_thickness_at(const Layer *layer, const Geometry *geometry, const SurfacePlace *place) {
    if (!layer_covers(layer, place->face, place->zones)) return 0;
    double thickness = layer->thickness;
    if (layer->flank_thickness > 0) {
        double onto_rake = (place->upward - HONE_FOOT) / (HONE_TOP - HONE_FOOT);
        onto_rake = place->face == FACE_RAKE ? CLAMP(onto_rake, 0, 1) : 0;
        thickness = onto_rake * thickness + (1 - onto_rake) * layer->flank_thickness;
    }
    if (layer->from_edge)
        thickness *= curve_at(layer->from_edge, distance_from_edge(geometry, place->x), NULL);
    if (layer->from_corner) thickness *= curve_at(layer->from_corner, norm3(place->x), NULL);
    if (layer->taper > 0) {
        double share =
            distance_from_rim(geometry, &geometry->zones[layer->zone], place) / layer->taper;
        thickness *= CLAMP(share, 0, 1);
    }
    return thickness;
}

static double greatest_factor(const Curve *factors) {
    double greatest = factors ? 0 : 1;
    for (int i = 0; factors && i < factors->count; i++)
        greatest = fmax(greatest, factors->row[i].y);
    return greatest;
}

double layer_greatest_thickness(const Layer *layer) {
    return fmax(layer->thickness, layer->flank_thickness) * greatest_factor(layer->from_edge) *
           greatest_factor(layer->from_corner);
}

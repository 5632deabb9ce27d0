/* The wear of an engaged edge, place by place, and one step of it in time.
 *
 * The edge is divided into columns. Each has a wear land, and a row of places up the rake face. */
#pragma once

#include <glib.h>

#include "cutting/engagement.h"
#include "cutting/wear_rate.h"

enum { WEAR_COLUMNS = 40, WEAR_ROWS = 20, WEAR_LEVELS = 16 };

/* What lies under one place, from the surface down. The last is the substrate, with no bottom. A
 * graded layer is several in a row, which share their `material`. */
typedef struct {
    int material;        /* its index in WearRates */
    double bottom;       /* m, below the new surface */
    double friction;     /* its factor */
    double conductivity; /* W/(m K) */
    int second;          /* another material, which wears in turn with the first, */
    double share;        /* and how much of it there is */
    bool in_substrate;
} WearLayer;

/* In m, of the whole layer of the coating that this is a part of. */
double wear_layer_bottom(const WearLayer *layer);

typedef struct {
    double across;     /* m, on the chord from the tip */
    double share;      /* of the edge's length */
    double reach;      /* m, that its rows cover along the chip's flow */
    double running_in; /* m, the land's height once it has run in */
    const WearLayer *rake[WEAR_ROWS];
    const WearLayer *flank[WEAR_LEVELS]; /* at even steps down to twice the limit of flank wear */
} WearColumn;

/* The new edge. */
typedef struct {
    Engagement engagement;
    double height;                    /* m, of the edge in the tool's frame */
    double slope;                     /* the tangent of the working clearance */
    double flank_limit, crater_limit; /* m */
    WearColumn columns[WEAR_COLUMNS];
} WearEdge;

typedef struct {
    double rate[WEAR_KINDS]; /* m of depth for each m of sliding, as wear_rate.h states it */
} WearMaterial;

/* In m/s of depth. */
double wear_rate_of(const WearMaterial *material, const WearSpot *spot);

/* All that tests may change. */
typedef struct {
    int count;
    WearMaterial *materials;
    double crater, crater_in_substrate; /* factors on the rake face's rates in layers, and below */
    double running_in, creep;           /* factors on its height, and on its rate */
} WearRates;

static inline void wear_rates_clear(WearRates *rates) {
    g_free(rates->materials);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(WearRates, wear_rates_clear)

/* What wears the edge at one moment. */
typedef struct {
    double progress;  /* of the EdgeWear for which it was found */
    double substrate; /* K, its peak */
    double deforms;   /* K, its limit under this load; NAN if it has none */
    WearSpot flank[WEAR_COLUMNS], rake[WEAR_COLUMNS][WEAR_ROWS];
} WearLoads;

/* Loads that lie between two others. */
typedef struct {
    const WearLoads *before, *after;
    double onward; /* the share of the way */
} LoadsBetween;

/* A new edge is all zero. Lengths are in m. */
typedef struct {
    double time; /* s */
    /* It grows with all that changes the loads: by 1 for a land as high as its limit, and likewise
     * for the friction and the insulation that the rake face loses. */
    double progress;
    double creep;                /* the edge has deformed at 1 */
    double steady[WEAR_COLUMNS]; /* the part of each land that is not running-in */
    double land[WEAR_COLUMNS];
    double depth[WEAR_COLUMNS][WEAR_ROWS];
    double mean_land, highest_land;
    double crater;                 /* the greatest depth, */
    int crater_column, crater_row; /* and its place */
} EdgeWear;

/* When and where a layer is first worn through on one face. */
typedef struct {
    double time; /* s; INFINITY until it is */
    int column, row;
} Breakthrough;

typedef struct {
    Breakthrough rake, flank;
} LayerFate;

/* Wears on for `span` (s). `fates` has one for each material, or is NULL. */
void edge_wear_advance(const WearEdge *edge, const WearRates *rates, LoadsBetween loads,
                       double span, EdgeWear *wear, LayerFate *fates);

/* VB as ISO 3685 limits it: the land's mean, or half its highest if that is more. */
double edge_wear_flank(const EdgeWear *wear);

/* The distance (m) of a row from the edge. */
double wear_row_flow(const WearColumn *column, int row);

/* How far down (m) a level of the flank lies. */
double wear_level_height(const WearEdge *edge, int level);

/* An edge at one moment of its life. */
typedef struct {
    const WearEdge *edge;
    const EdgeWear *wear;
} WornEdge;

/* The land's height (m) at a place across the chord. */
double worn_edge_land(WornEdge worn, double across);

/* The depth (m) that has worn at a point of the rake face or of a flank. */
double worn_edge_depth(WornEdge worn, bool on_rake, const double x[3]);

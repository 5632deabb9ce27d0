/* On the rake face each place wears through its layers in turn. The wear land is a plane that cuts
 * through all of them, so each shows as a band. The bands recede together:
 *
 *     1 / (the land's rate) = sum of (a band's share of the land) / (its own rate)
 */
#include "cutting/edge_wear.h"

#include "base/vector.h"

#define RUNNING_IN_SPAN 0.01 /* of its height: the steady wear by which half of it is done */
/* What counts as a progress of 1, as means over the rake face's rows. */
#define FRICTION_SPAN 0.1
#define RESISTANCE_SPAN 1e-6 /* m2 K/W */

double wear_row_flow(const WearColumn *column, int row) {
    return column->reach * (row + 0.5) / WEAR_ROWS;
}

double wear_level_height(const WearEdge *edge, int level) {
    return 2 * edge->flank_limit * (level + 0.5) / WEAR_LEVELS;
}

double edge_wear_flank(const EdgeWear *wear) {
    return MAX(wear->mean_land, wear->highest_land / 2);
}

static WearSpot spot_between(const WearSpot *before, const WearSpot *after, double onward) {
    WearSpot spot = *before;
    for (WearKind kind = 0; kind < WEAR_KINDS; kind++)
        spot.sliding[kind] += onward * (after->sliding[kind] - before->sliding[kind]);
    return spot;
}

double wear_rate_of(const WearMaterial *material, const WearSpot *spot) {
    return material->rate[ABRASION] * spot->sliding[ABRASION] +
           material->rate[CHEMICAL] * spot->sliding[CHEMICAL];
}

static double rate_in_layer(const WearRates *rates, const WearLayer *layer, const WearSpot *spot) {
    double first = wear_rate_of(&rates->materials[layer->material], spot);
    if (layer->share == 0) return first;
    return 1 / ((1 - layer->share) / first +
                layer->share / wear_rate_of(&rates->materials[layer->second], spot));
}

static double rate_on_rake(const WearRates *rates, const WearLayer *layer, const WearSpot *spot) {
    return (layer->in_substrate ? rates->crater_in_substrate : rates->crater) *
           rate_in_layer(rates, layer, spot);
}

static void note_breakthrough(Breakthrough *first, Breakthrough found) {
    if (found.time < first->time) *first = found;
}

/* One step of one column. */
typedef struct {
    const WearEdge *edge;
    const WearRates *rates;
    LoadsBetween loads;
    double span;
    LayerFate *fates;
    int column;
} WearStep;

/* Returns what it adds to the progress, if all places wore so. */
static double advance_place(const WearStep *step, int row, EdgeWear *wear) {
    int c = step->column;
    WearSpot spot = spot_between(&step->loads.before->rake[c][row],
                                 &step->loads.after->rake[c][row], step->loads.onward);
    if (spot.sliding[ABRASION] <= 0) return 0;
    const WearLayer *layer = step->edge->columns[c].rake[row];
    double *depth = &wear->depth[c][row], left = step->span, progress = 0;
    while (layer->bottom <= *depth) layer++;
    for (; isfinite(layer->bottom); layer++) {
        double rate = rate_on_rake(step->rates, layer, &spot),
               worn = MIN(rate * left, layer->bottom - *depth), thickness = layer->bottom;
        if (layer != step->edge->columns[c].rake[row]) thickness -= layer[-1].bottom;
        double friction = fabs(layer[1].friction - layer->friction);
        if (!layer->in_substrate)
            progress += worn * (1 / (layer->conductivity * RESISTANCE_SPAN) +
                                friction / (thickness * FRICTION_SPAN));
        if (rate * left < layer->bottom - *depth) {
            *depth += worn;
            return progress;
        }
        *depth = layer->bottom;
        left -= worn / rate;
        if (step->fates && layer[1].material != layer->material)
            note_breakthrough(&step->fates[layer->material].rake,
                              (Breakthrough){wear->time + step->span - left, c, row});
    }
    *depth += rate_on_rake(step->rates, layer, &spot) * left;
    return progress;
}

/* The bands lie along the land's lower rim, so the layers are those that lie there. */
static const WearLayer *flank_layers(const WearStep *step, double land) {
    double level = MIN(land / (2 * step->edge->flank_limit) * WEAR_LEVELS, WEAR_LEVELS - 1);
    return step->edge->columns[step->column].flank[(int)level];
}

static double land_of(const WearStep *step, double steady) {
    double height = step->rates->running_in * step->edge->columns[step->column].running_in;
    return steady > 0 ? steady + height * steady / (steady + RUNNING_IN_SPAN * height) : 0;
}

/* In m/s of the land's height. */
static double land_rate(const WearStep *step, const WearSpot *spot, double land) {
    double recession = MAX(land * step->edge->slope, 1e-3 * MICRON), top = 0, slowness = 0;
    for (const WearLayer *layer = flank_layers(step, land); top < recession; layer++) {
        double bottom = MIN(layer->bottom, recession);
        slowness += (bottom - top) / rate_in_layer(step->rates, layer, spot);
        top = bottom;
    }
    return recession / slowness / step->edge->slope;
}

static void note_flank(const WearStep *step, double time, double from, double to) {
    for (const WearLayer *layer = flank_layers(step, to); isfinite(layer->bottom); layer++) {
        double through = layer->bottom / step->edge->slope;
        if (through > to) return;
        if (layer[1].material == layer->material) continue;
        double share = through > from ? (through - from) / (to - from) : 0;
        note_breakthrough(&step->fates[layer->material].flank,
                          (Breakthrough){time + share * step->span, step->column, 0});
    }
}

/* By the midpoint rule. Returns what it adds to the progress, if all columns wore so. */
static double advance_land(const WearStep *step, EdgeWear *wear) {
    int c = step->column;
    WearSpot spot = spot_between(&step->loads.before->flank[c], &step->loads.after->flank[c],
                                 step->loads.onward);
    double before = wear->land[c],
           halfway = wear->steady[c] + land_rate(step, &spot, before) * step->span / 2,
           growth = land_rate(step, &spot, land_of(step, halfway)) * step->span;
    wear->steady[c] += growth;
    wear->land[c] = land_of(step, wear->steady[c]);
    if (step->fates) note_flank(step, wear->time, before, wear->land[c]);
    return growth / step->edge->flank_limit;
}

static double overheat_of(const WearLoads *loads) {
    return loads->substrate - loads->deforms;
}

void edge_wear_advance(const WearEdge *edge, const WearRates *rates, LoadsBetween loads,
                       double span, EdgeWear *wear, LayerFate *fates) {
    wear->mean_land = 0;
    for (int c = 0; c < WEAR_COLUMNS; c++) {
        WearStep step = {edge, rates, loads, span, fates, c};
        double progress = advance_land(&step, wear);
        for (int row = 0; row < WEAR_ROWS; row++) {
            progress += advance_place(&step, row, wear) / WEAR_ROWS;
            if (wear->depth[c][row] <= wear->crater) continue;
            wear->crater = wear->depth[c][row];
            wear->crater_column = c;
            wear->crater_row = row;
        }
        wear->progress += edge->columns[c].share * progress;
        wear->mean_land += edge->columns[c].share * wear->land[c];
        wear->highest_land = MAX(wear->highest_land, wear->land[c]);
    }
    double before = overheat_of(loads.before), after = overheat_of(loads.after);
    wear->creep += rates->creep * span * wear_creep_rate(before + loads.onward * (after - before));
    wear->time += span;
}

/* The column before a place across the chord, and the share of the way to the next. */
static int column_before(const WearEdge *edge, double across, double *onward) {
    const WearColumn *columns = edge->columns;
    int c = 0;
    while (c + 2 < WEAR_COLUMNS && columns[c + 1].across < across) c++;
    *onward = (across - columns[c].across) / (columns[c + 1].across - columns[c].across);
    *onward = CLAMP(*onward, 0, 1);
    return c;
}

double worn_edge_land(WornEdge worn, double across) {
    double onward = 0;
    const double *land = worn.wear->land + column_before(worn.edge, across, &onward);
    return land[0] + onward * (land[1] - land[0]);
}

static double depth_in_column(WornEdge worn, int column, double flow) {
    double place = MAX(flow / worn.edge->columns[column].reach * WEAR_ROWS - 0.5, 0);
    if (place >= WEAR_ROWS - 1) return 0;
    const double *depth = worn.wear->depth[column] + (int)place;
    return depth[0] + (place - (int)place) * (depth[1] - depth[0]);
}

double worn_edge_depth(WornEdge worn, bool on_rake, const double x[3]) {
    const WearEdge *edge = worn.edge;
    double across = 0, flow = 0, onward = 0, width = edge->engagement.width;
    engagement_locate(&edge->engagement, x, &across, &flow);
    if (fabs(across - width / 2) > 0.501 * width) return 0;
    if (on_rake) {
        int c = column_before(edge, across, &onward);
        return (1 - onward) * depth_in_column(worn, c, flow) +
               onward * depth_in_column(worn, c + 1, flow);
    }
    double land = worn_edge_land(worn, across), bounds[3];
    engagement_flank_bounds(&edge->engagement, x, 0.5 * land + 0.02 * width, bounds);
    if (bounds[2] < 0) return 0;
    return edge->slope * MAX(land - MAX(edge->height - x[2], 0), 0);
}

double wear_layer_bottom(const WearLayer *layer) {
    while (!layer->in_substrate && layer[1].material == layer->material) layer++;
    return layer->bottom;
}

#include "mesh/import/piece.h"

#include <string.h>

#include "base/vector.h"

#define SQUARE 0.99999 /* the cosine of a quarter of a degree */

Piece piece_create(const char *name) {
    return (Piece){.name = g_strdup(name),
                   .points = g_array_new(FALSE, FALSE, 3 * sizeof(double)),
                   .panes = g_array_new(FALSE, FALSE, sizeof(Pane))};
}

void piece_clear(Piece *piece) {
    g_clear_pointer(&piece->name, g_free);
    g_clear_pointer(&piece->points, g_array_unref);
    g_clear_pointer(&piece->panes, g_array_unref);
}

GArray *pieces_create(void) {
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
    g_array_set_clear_func(pieces, (GDestroyNotify)piece_clear);
    return pieces;
}

void piece_add_volume(Piece *piece, double volume, const double centre[3]) {
    piece->volume += volume;
    for (int i = 0; piece->volume > 0 && i < 3; i++)
        piece->centre[i] += (centre[i] - piece->centre[i]) * volume / piece->volume;
}

void piece_absorb(Piece *piece, const Piece *other) {
    g_array_append_vals(piece->points, other->points->data, other->points->len);
    g_array_append_vals(piece->panes, other->panes->data, other->panes->len);
    piece_add_volume(piece, other->volume, other->centre);
}

Span piece_span(const Piece *piece, const double direction[3]) {
    Span span = {INFINITY, -INFINITY};
    for (guint i = 0; i < piece->points->len; i++) {
        double height = dot3(PIECE_POINT(piece, i), direction);
        span = (Span){MIN(span.low, height), MAX(span.high, height)};
    }
    return span;
}

/* Returns the area, and adds its moment about height 0. */
static double sum_flats(const Piece *piece, const double direction[3], Span heights,
                        double *moment) {
    double area = 0;
    for (guint i = 0; i < piece->panes->len; i++) {
        const Pane *pane = &g_array_index(piece->panes, Pane, i);
        double height = dot3(pane->centre, direction);
        if (fabs(dot3(pane->normal, direction)) <= SQUARE || height < heights.low ||
            height > heights.high)
            continue;
        area += pane->area;
        *moment += pane->area * height;
    }
    return area;
}

double piece_flat_area(const Piece *piece, const double direction[3], Span heights) {
    return sum_flats(piece, direction, heights, &(double){0});
}

double piece_flat_height(const Piece *piece, const double direction[3], Span heights) {
    double moment = 0, area = sum_flats(piece, direction, heights, &moment);
    return moment / area;
}

void complete_axes(double axes[3][3]) {
    memset(axes[0], 0, sizeof axes[0]);
    axes[0][fabs(axes[2][0]) > 0.8] = 1;
    add_scaled3(axes[0], -dot3(axes[0], axes[2]), axes[2]);
    normalize3(axes[0]);
    cross3(axes[2], axes[0], axes[1]);
}

GArray *piece_plan(const Piece *piece, double axes[3][3], Span heights) {
    g_autoptr(GArray) points = points_create();
    for (guint i = 0; i < piece->points->len; i++) {
        const double *point = PIECE_POINT(piece, i);
        double height = dot3(point, axes[2]);
        if (height >= heights.low && height <= heights.high)
            points_add(points, dot3(point, axes[0]), dot3(point, axes[1]));
    }
    return hull_of(points, 0.02 * MICRON);
}

/* The panes that face one way. */
typedef struct {
    const Pane *largest;
    double area;
} Facing;

static int by_area(const void *first, const void *second) {
    const Facing *a = first, *b = second;
    return a->area != b->area ? (a->area < b->area) - (a->area > b->area)
                              : (a->largest > b->largest) - (a->largest < b->largest);
}

/* The largest first. */
static GArray *list_facings(const Piece *piece, const double toward[3], double angle) {
    enum { STEPS = 500 }; /* of each part of a normal, so that the three fit 30 bits */
    GArray *facings = g_array_new(FALSE, FALSE, sizeof(Facing));
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < piece->panes->len; i++) {
        const Pane *pane = &g_array_index(piece->panes, Pane, i);
        double lean = dot3(pane->normal, toward);
        if (fabs(lean) < cos(angle)) continue;
        guint key = 0;
        for (int axis = 0; axis < 3; axis++)
            key = key << 10 | (guint)lround(STEPS * (1 + copysign(1, lean) * pane->normal[axis]));
        guint place = GPOINTER_TO_UINT(g_hash_table_lookup(places, GUINT_TO_POINTER(key)));
        if (!place) {
            place = g_array_append_vals(facings, &(Facing){pane, 0}, 1)->len;
            g_hash_table_insert(places, GUINT_TO_POINTER(key), GUINT_TO_POINTER(place));
        }
        Facing *facing = &g_array_index(facings, Facing, place - 1);
        facing->area += pane->area;
        if (pane->area > facing->largest->area) facing->largest = pane;
    }
    g_array_sort(facings, by_area);
    return facings;
}

static void measure(const Piece *piece, Slab *slab) {
    double axes[3][3];
    memcpy(axes[2], slab->axis, sizeof axes[2]);
    complete_axes(axes);
    Span span = piece_span(piece, slab->axis);
    g_autoptr(GArray) exact = piece_plan(piece, axes, span), plan = hull_of(exact, 2 * MICRON);
    slab->thickness = span.high - span.low;
    slab->width = hull_width(plan);
    slab->length = hull_length(plan);
}

bool piece_slab_toward(const Piece *piece, const double toward[3], double angle, Slab *slab) {
    enum { TRIED = 40 };
    g_autoptr(GArray) facings = list_facings(piece, toward, angle);
    double least = INFINITY;
    for (guint i = 0; i < MIN(facings->len, TRIED); i++) {
        const double *normal = g_array_index(facings, Facing, i).largest->normal;
        Span span = piece_span(piece, normal);
        if (span.high - span.low > 0.98 * least) continue;
        least = span.high - span.low;
        for (int axis = 0; axis < 3; axis++)
            slab->axis[axis] = copysign(1, dot3(normal, toward)) * normal[axis];
    }
    if (!facings->len) return false;
    measure(piece, slab);
    return true;
}

Slab piece_slab(const Piece *piece) {
    Slab slab = {.axis = {0, 0, 1}};
    if (!piece_slab_toward(piece, (double[]){0.1, 0.3, 0.9}, G_PI, &slab)) measure(piece, &slab);
    return slab;
}

bool slab_is_plate(const Slab *slab) {
    return slab->thickness < 0.8 * slab->width;
}

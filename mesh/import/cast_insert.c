/* Which piece is the insert, by shapes and places. */
#include "mesh/import/casting.h"

/* The pieces that may be the insert: those that look like one, if any do, and are not crumbs. */
static void list_candidates(const Casting *casting, bool candidate[MAX_PIECES]) {
    for (int strictness = 2; strictness >= 0; strictness--) {
        double largest = 0;
        for (int i = 0; i < casting->count; i++) {
            const Slab *slab = &casting->slabs[i];
            candidate[i] =
                casting->role[i] == UNKNOWN &&
                (strictness == 2 ? is_like_insert(slab) : strictness == 0 || slab_is_plate(slab));
            if (candidate[i]) largest = fmax(largest, casting->pieces[i].volume);
        }
        for (int i = 0; i < casting->count; i++)
            candidate[i] &= casting->pieces[i].volume >= 0.03 * largest;
        if (largest > 0) return;
    }
}

/* The least and the greatest distance of a piece from a point. */
static Span distances(const Piece *piece, const double point[3]) {
    Span span = {INFINITY, 0};
    for (guint i = 0; i < piece->points->len; i++) {
        double distance = distance3(PIECE_POINT(piece, i), point);
        span = (Span){fmin(span.low, distance), fmax(span.high, distance)};
    }
    return span;
}

/* Far larger than some piece that looks like an insert, and as large as the smallest shank. */
static bool is_like_holder(const Casting *casting, const Piece *largest) {
    const Slab *slab = &casting->slabs[largest - casting->pieces];
    bool dwarfs = !is_like_insert(slab);
    for (int i = 0; i < casting->count; i++)
        dwarfs |=
            is_like_insert(&casting->slabs[i]) && casting->pieces[i].volume < largest->volume / 4;
    return dwarfs && slab->thickness > 5.9 * MM && slab->length > 20 * MM &&
           (slab->thickness > 7.99 * MM || !slab_is_plate(slab));
}

/* The insert is at the given corner, or stands furthest out of a holder. Of plates alone it is the
 * one on top; with no top known, a shim gives itself away by being a little narrower. */
static double merit_as_insert(const Casting *casting, int index, const Piece *largest) {
    const Piece *piece = &casting->pieces[index];
    const Placement *placement = casting->placement;
    const double up[3] = {0, 0, 1};
    double bulk = MICRON * piece->volume / largest->volume; /* decides between equals */
    if (!isnan(placement->corner[0])) return bulk - distances(piece, placement->corner).low;
    if (is_like_holder(casting, largest))
        return piece == largest ? 0 : distances(piece, largest->centre).high;
    if (!isnan(placement->rake[0])) return bulk + piece_span(piece, placement->rake).high;
    double top = -INFINITY;
    for (int i = 0; i < casting->count; i++)
        top = fmax(top, piece_span(&casting->pieces[i], up).high);
    if (fabs(top) < 0.5 * MM && casting->slabs[largest - casting->pieces].axis[2] > 0.9)
        return bulk + piece_span(piece, up).high;
    const Slab *slab = &casting->slabs[index], *most = &casting->slabs[largest - casting->pieces];
    double wider = fabs(slab->width / most->width - 1) < 0.08 ? slab->width - most->width : 0;
    return bulk + piece_span(piece, most->axis).high + 200 * wider;
}

bool casting_carries(const Casting *casting, int index, int plate) {
    const Piece *piece = &casting->pieces[index], *load = &casting->pieces[plate];
    const Slab *slab = &casting->slabs[plate];
    Span span = piece_span(load, slab->axis);
    return index != plate &&
           piece_flat_area(piece, slab->axis, (Span){span.low - MM / 2, span.low + MM / 2}) +
                   piece_flat_area(piece, slab->axis,
                                   (Span){span.high - MM / 2, span.high + MM / 2}) >
               0;
}

/* Of those that carry a candidate, if any do; so that a workpiece is not taken for the holder. */
static const Piece *find_largest(const Casting *casting, const bool candidate[MAX_PIECES]) {
    int best = 0;
    double most = -1;
    for (int i = 0; i < casting->count; i++) {
        bool carrying = false;
        for (int j = 0; j < casting->count && !carrying; j++)
            carrying = candidate[j] && casting_carries(casting, i, j);
        double merit = casting->pieces[i].volume * (carrying ? 1e6 : 1);
        if (casting->role[i] == BODY_NONE || merit <= most) continue;
        best = i;
        most = merit;
    }
    return &casting->pieces[best];
}

int casting_choose_insert(const Casting *casting) {
    bool candidate[MAX_PIECES] = {false};
    list_candidates(casting, candidate);
    const Piece *largest = find_largest(casting, candidate);
    int best = 0;
    double best_merit = -INFINITY;
    for (int i = 0; i < casting->count; i++) {
        double merit = candidate[i] ? merit_as_insert(casting, i, largest) : -INFINITY;
        if (merit <= best_merit) continue;
        best = i;
        best_merit = merit;
    }
    return best;
}

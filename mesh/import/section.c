#include "mesh/import/section.h"

#include "base/vector.h"
#include "mesh/hull.h"

#define LONGEST_SECTION (4 * MM)
#define LARGEST_HONE (250 * MICRON)
#define STEEP (40 * DEGREE) /* the part of a hone that rises more steeply gives its radius */

/* The highest piece at a distance inward; -INFINITY where there is none. */
static double top_at(const GArray *pieces, double inward) {
    const double rounding = 1e-9;
    double top = -INFINITY;
    for (guint i = 0; i < pieces->len; i++) {
        const SectionPiece *piece = &g_array_index(pieces, SectionPiece, i);
        const double *a = piece->end[0], *b = piece->end[1];
        if (inward < fmin(a[0], b[0]) - rounding || inward > fmax(a[0], b[0]) + rounding) continue;
        if (fabs(b[0] - a[0]) < rounding) top = fmax(top, fmax(a[1], b[1]));
        else top = fmax(top, a[1] + (b[1] - a[1]) * CLAMP((inward - a[0]) / (b[0] - a[0]), 0, 1));
    }
    return top;
}

static int by_inward(const void *first, const void *second) {
    const double *a = first, *b = second;
    return (a[0] > b[0]) - (a[0] < b[0]);
}

/* The points of the upper side, inward from the outermost, as far as a hole. */
static GArray *upper_side(const GArray *pieces, double length) {
    g_autoptr(GArray) ends = points_create();
    for (guint i = 0; i < 2 * pieces->len; i++) {
        const double *end = g_array_index(pieces, SectionPiece, i / 2).end[i % 2];
        points_add(ends, fmin(end[0], length), end[1]);
    }
    g_array_sort(ends, by_inward);
    GArray *side = points_create();
    for (guint i = 0; i < ends->len; i++) {
        double inward = POINT(ends, i)[0], last = side->len ? POINT(side, side->len - 1)[0] : -1;
        if (inward - last < 0.01 * MICRON) continue;
        if (side->len && isinf(top_at(pieces, (last + inward) / 2))) break;
        if (isfinite(top_at(pieces, inward))) points_add(side, inward, top_at(pieces, inward));
    }
    return side;
}

static double rise_after(const GArray *side, guint index) {
    const double *from = POINT(side, index), *to = POINT(side, index + 1);
    return atan2(to[1] - from[1], to[0] - from[0]);
}

static double step_after(const GArray *side, guint index) {
    const double *from = POINT(side, index), *to = POINT(side, index + 1);
    return hypot(to[0] - from[0], to[1] - from[1]);
}

/* The circle through three points of the steep start. Returns its radius, or NAN. */
static double fit_hone(const GArray *side, double centre[2]) {
    guint steep = 0;
    while (steep + 1 < side->len && rise_after(side, steep) > STEEP) steep++;
    if (steep < 2) return NAN;
    const double *a = POINT(side, 0), *b = POINT(side, steep / 2), *c = POINT(side, steep);
    double ab[2] = {b[0] - a[0], b[1] - a[1]}, ac[2] = {c[0] - a[0], c[1] - a[1]},
           twice = 2 * cross2(ab, ac);
    centre[0] = a[0] + (ac[1] * dot2(ab, ab) - ab[1] * dot2(ac, ac)) / twice;
    centre[1] = a[1] + (ab[0] * dot2(ac, ac) - ac[0] * dot2(ab, ab)) / twice;
    double radius = hypot(a[0] - centre[0], a[1] - centre[1]);
    return twice < 0 && radius < LARGEST_HONE ? radius : NAN;
}

/* Puts the face that follows a hone, carried on to the edge, in its place. Returns its radius. */
static double take_hone(GArray *side) {
    double centre[2] = {0}, radius = fit_hone(side, centre), edge = POINT(side, 0)[0];
    if (isnan(radius)) return NAN;
    guint last = 0;
    for (; last + 2 < side->len; last++) {
        const double *next = POINT(side, last + 1);
        if (hypot(next[0] - centre[0], next[1] - centre[1]) > 1.03 * radius) break;
    }
    const double *from = POINT(side, last);
    double start[2] = {edge, from[1] - (from[0] - edge) * tan(rise_after(side, last))};
    g_array_remove_range(side, 0, last + 1);
    g_array_prepend_vals(side, start, 1);
    return radius;
}

/* Drops the points that lie nearest to the line between their neighbours. */
static void thin_out(GArray *side) {
    const double unseen = 0.3 * MICRON;
    while (side->len > 2) {
        guint idlest = 1;
        double least = INFINITY;
        for (guint i = 1; i + 1 < side->len; i++) {
            const double *a = POINT(side, i - 1), *b = POINT(side, i), *c = POINT(side, i + 1);
            double ab[2] = {b[0] - a[0], b[1] - a[1]}, ac[2] = {c[0] - a[0], c[1] - a[1]},
                   off = fabs(cross2(ab, ac)) / hypot(ac[0], ac[1]);
            if (off < least) idlest = i;
            least = fmin(least, off);
        }
        if (least > unseen && side->len <= RAKE_POINTS) return;
        g_array_remove_index(side, idlest);
    }
}

static bool read_station(const Outline *outline, double along, SectionSource source, void *context,
                         RakeStation *station) {
    SectionPlane plane = {.length = fmin(LONGEST_SECTION, outline_depth(outline, outline->centre))};
    rake_face_line(outline, along, plane.point, plane.inward);
    g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(SectionPiece));
    source(context, &plane, pieces);
    g_autoptr(GArray) side = upper_side(pieces, plane.length);
    if (side->len < 2) return false;
    /* An upright flank may bulge a little, and then belongs to the upper side. */
    while (side->len > 2 &&
           (rise_after(side, 0) > 86 * DEGREE || step_after(side, 0) < 0.1 * MICRON))
        g_array_remove_index(side, 0);
    *station = (RakeStation){along, take_hone(side), {0}};
    /* What still stands like a flank is a rounding too coarse to measure. */
    while (side->len > 2 && (rise_after(side, 0) > 65 * DEGREE ||
                             POINT(side, 1)[0] - POINT(side, 0)[0] < 3 * MICRON))
        g_array_remove_index(side, 0);
    thin_out(side);
    RakeProfile *profile = &station->profile;
    for (; profile->count < (int)side->len; profile->count++) {
        const double *point = POINT(side, (guint)profile->count);
        profile->point[profile->count][0] = point[0] - POINT(side, 0)[0];
        profile->point[profile->count][1] = point[1];
    }
    return true;
}

/* Closest near the nose, where makers change the profile most. Returns their number. */
static int list_places(const Outline *outline, double along[MAX_STATIONS]) {
    static const double nose_shares[] = {0.9, 0.6, 0.35, 0.1},
                        beyond[] = {FIRST_STATION, 0.8 * MM, 1.5 * MM, 2.5 * MM,
                                    4 * MM,        6 * MM,   9 * MM};
    double direction[2], radius = outline->radius[0], start = outline_rounding(outline, 0).end[0];
    double arc = radius * (G_PI - outline_angle(outline, 0)),
           length = outline->round ? radius : 0.85 * outline_side(outline, 0, direction) - start;
    int count = 0;
    for (size_t i = 0; radius > 0 && i < G_N_ELEMENTS(nose_shares); i++)
        along[count++] = -nose_shares[i] * arc;
    for (size_t i = 0; i < G_N_ELEMENTS(beyond) && (i < 2 || beyond[i] < length); i++)
        along[count++] = beyond[i];
    return count;
}

int section_read_stations(ImportedGeometry *imported, bool all, SectionSource source,
                          void *context) {
    double along[MAX_STATIONS] = {FIRST_STATION};
    int places = all ? list_places(&imported->outline, along) : 1, read = 0;
    for (int i = 0; i < places; i++)
        read +=
            read_station(&imported->outline, along[i], source, context, &imported->stations[read]);
    if (!read) imported->stations[0] = (RakeStation){FIRST_STATION, NAN, {.count = 1}};
    imported->station_count = MAX(read, 1);
    return read;
}

static void cut_triangle(const SectionPlane *plane, const double *const corners[3],
                         GArray *pieces) {
    double aside[3], place[3][2];
    for (int i = 0; i < 3; i++) {
        double offset[2] = {corners[i][0] - plane->point[0], corners[i][1] - plane->point[1]};
        aside[i] = cross2(offset, plane->inward);
        place[i][0] = dot2(offset, plane->inward);
        place[i][1] = corners[i][2];
    }
    SectionPiece piece;
    int found = 0;
    for (int i = 0, j = 2; i < 3; j = i++) {
        if ((aside[i] > 0) == (aside[j] > 0)) continue;
        double share = aside[i] / (aside[i] - aside[j]);
        for (int axis = 0; axis < 2; axis++)
            piece.end[found][axis] = place[i][axis] + share * (place[j][axis] - place[i][axis]);
        found++;
    }
    if (found == 2 && fmin(piece.end[0][0], piece.end[1][0]) < plane->length)
        g_array_append_val(pieces, piece);
}

/* Faces within the insert lie under its upper side, and do no harm. */
void section_of_mesh(void *raw, const SectionPlane *plane, GArray *pieces) {
    const RawMesh *mesh = raw;
    for (guint c = 0; c < mesh->cells->len; c++) {
        const RawCell *cell = &g_array_index(mesh->cells, RawCell, c);
        for (int side = 0; cell->body == BODY_INSERT && side < 4; side++) {
            const double *corners[3];
            for (int i = 0; i < 3; i++) corners[i] = mesh->vertices[cell->vertex[(side + i) % 4]];
            cut_triangle(plane, corners, pieces);
        }
    }
}

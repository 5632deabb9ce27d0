#include "mesh/import/trace.h"

#include "base/vector.h"

typedef struct {
    double start[2], direction[2];
} OutlineSide;

static double distance2(const double a[2], const double b[2]) {
    return hypot(a[0] - b[0], a[1] - b[1]);
}

/* The bounding box's centre, and its larger side. */
static double extent_of(GArray *hull, double centre[2]) {
    double extent = 0;
    for (int axis = 0; axis < 2; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (guint i = 0; i < hull->len; i++) {
            low = fmin(low, POINT(hull, i)[axis]);
            high = fmax(high, POINT(hull, i)[axis]);
        }
        centre[axis] = (low + high) / 2;
        extent = fmax(extent, high - low);
    }
    return extent;
}

static bool is_round(GArray *hull, const double centre[2], double extent) {
    for (guint i = 0; i < hull->len; i++)
        if (fabs(2 * distance2(POINT(hull, i), centre) / extent - 1) > 0.05 ||
            distance2(POINT(hull, i), POINT(hull, i + 1)) > 0.35 * extent)
            return false;
    return true;
}

static int long_sides(GArray *hull, double shortest, OutlineSide sides[OUTLINE_CORNERS + 1]) {
    int count = 0;
    for (guint i = 0; i < hull->len && count <= OUTLINE_CORNERS; i++) {
        const double *from = POINT(hull, i), *to = POINT(hull, i + 1);
        double length = distance2(from, to);
        if (length > shortest)
            sides[count++] = (OutlineSide){
                {from[0], from[1]}, {(to[0] - from[0]) / length, (to[1] - from[1]) / length}};
    }
    return count;
}

static bool meet(const OutlineSide *in, const OutlineSide *out, double point[2]) {
    double gap[2] = {out->start[0] - in->start[0], out->start[1] - in->start[1]};
    double turn = cross2(in->direction, out->direction);
    for (int i = 0; i < 2; i++)
        point[i] = in->start[i] + cross2(gap, out->direction) / turn * in->direction[i];
    return turn > 1e-4;
}

/* The radius of the circle that touches both sides and passes through the hull's nearest point. */
static double corner_radius(GArray *hull, const OutlineSide *in, const OutlineSide *out,
                            const double corner[2]) {
    const double *nearest = POINT(hull, 0);
    for (guint i = 1; i < hull->len; i++)
        if (distance2(POINT(hull, i), corner) < distance2(nearest, corner))
            nearest = POINT(hull, i);
    double offset[2] = {nearest[0] - corner[0], nearest[1] - corner[1]};
    double reach =
        cross2(in->direction, out->direction) / (1 + dot2(in->direction, out->direction));
    double half = reach * dot2(offset, out->direction) + cross2(out->direction, offset);
    double radius =
        (half + sqrt(fmax(square(half) - square(reach) * dot2(offset, offset), 0))) / square(reach);
    return distance2(nearest, corner) > MICRON ? radius : 0;
}

static bool trace_polygon(GArray *hull, double shortest, GArray *exact, Outline *outline) {
    OutlineSide sides[OUTLINE_CORNERS + 1];
    int count = long_sides(hull, shortest, sides);
    if (count < 3 || count > OUTLINE_CORNERS) return false;
    *outline = (Outline){.count = count};
    for (int i = 0; i < count; i++) {
        const OutlineSide *in = &sides[(i + count - 1) % count], *out = &sides[i];
        if (!meet(in, out, outline->corner[i])) return false;
        outline->radius[i] = corner_radius(exact, in, out, outline->corner[i]);
        for (int axis = 0; axis < 2; axis++)
            outline->centre[axis] += outline->corner[i][axis] / count;
    }
    return true;
}

static bool trace_circle(const double centre[2], double diameter, Outline *outline) {
    Error unused;
    if (!outline_of_shape('R', diameter, 0, 0, outline, &unused)) return false;
    for (int axis = 0; axis < 2; axis++) {
        for (int i = 0; i < outline->count; i++)
            outline->corner[i][axis] += centre[axis] - diameter / 2;
        outline->centre[axis] = centre[axis];
    }
    return true;
}

/* A file's rounded digits, or an edge that is moulded slightly bowed, break one side into many. So
 * looser hulls are tried, until an outline has the right area. */
bool trace_outline(GArray *points, Outline *outline) {
    static const double tolerances[] = {0.02 * MICRON, 2 * MICRON, 20 * MICRON, 100 * MICRON};
    g_autoptr(GArray) exact = hull_of(points, tolerances[0]);
    if (exact->len < 3) return false;
    double centre[2], extent = extent_of(exact, centre), least_misfit = 0.25;
    if (is_round(exact, centre, extent)) return trace_circle(centre, extent, outline);
    double shortest = fmin(0.15 * extent, 0.4 * hull_width(exact));
    bool traced = false;
    for (size_t i = 0; i < G_N_ELEMENTS(tolerances) && least_misfit > 0.005; i++) {
        g_autoptr(GArray) corners = g_array_copy(exact), hull = hull_of(corners, tolerances[i]);
        Outline trial;
        if (!trace_polygon(hull, shortest, exact, &trial)) continue;
        double misfit = fabs(outline_area(&trial) / hull_area(exact) - 1);
        if (!(misfit < (traced ? least_misfit / 2 : least_misfit))) continue;
        least_misfit = misfit;
        *outline = trial;
        traced = true;
    }
    return traced;
}

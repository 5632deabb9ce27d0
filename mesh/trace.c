#include "mesh/trace.h"

#include "base/vector.h"

typedef struct {
    double start[2], direction[2];
} Side;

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

static int long_sides(GArray *hull, double extent, Side sides[OUTLINE_CORNERS + 1]) {
    int count = 0;
    for (guint i = 0; i < hull->len && count <= OUTLINE_CORNERS; i++) {
        const double *from = POINT(hull, i), *to = POINT(hull, i + 1);
        double length = distance2(from, to);
        if (length > 0.15 * extent)
            sides[count++] = (Side){{from[0], from[1]},
                                    {(to[0] - from[0]) / length, (to[1] - from[1]) / length}};
    }
    return count;
}

static bool meet(const Side *in, const Side *out, double point[2]) {
    double gap[2] = {out->start[0] - in->start[0], out->start[1] - in->start[1]};
    double turn = cross2(in->direction, out->direction);
    for (int i = 0; i < 2; i++)
        point[i] = in->start[i] + cross2(gap, out->direction) / turn * in->direction[i];
    return turn > 1e-4;
}

/* The radius of the circle that touches both sides and passes through the hull's nearest point. */
static double corner_radius(GArray *hull, const Side *in, const Side *out, const double corner[2]) {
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

bool trace_outline(GArray *points, Outline *outline, double corner[2], double *heading,
                   Error *error) {
    g_autoptr(GArray) hull = hull_of(points, 0.02 * MICRON);
    double centre[2], extent = extent_of(hull, centre);
    if (hull->len < 3 || !(extent > 0.5 * MM && extent < 2))
        return error_key(
            error, "insert.file",
            "the body in the file is %.3g mm across, which is not an insert; check its units",
            extent / MM);
    if (is_round(hull, centre, extent)) {
        corner[0] = centre[0] - extent / 2;
        corner[1] = centre[1] - extent / 2;
        *heading = 0;
        return outline_of_shape('R', extent, 0, 0, outline, error);
    }
    Side sides[OUTLINE_CORNERS + 1];
    int count = long_sides(hull, extent, sides), main = 0;
    for (int i = 1; i < count; i++)
        if (sides[i].direction[0] > sides[main].direction[0]) main = i;
    bool traced = count >= 3 && count <= OUTLINE_CORNERS;
    *outline = (Outline){.count = count};
    for (int i = 0; traced && i < count; i++) {
        const Side *in = &sides[(main + i + count - 1) % count], *out = &sides[(main + i) % count];
        double point[2];
        traced = meet(in, out, point);
        outline->radius[i] = corner_radius(hull, in, out, point);
        for (int axis = 0; i == 0 && axis < 2; axis++) corner[axis] = point[axis];
        double offset[2] = {point[0] - corner[0], point[1] - corner[1]};
        outline->corner[i][0] = dot2(sides[main].direction, offset);
        outline->corner[i][1] = i < 2 ? 0 : cross2(sides[main].direction, offset);
        for (int axis = 0; axis < 2; axis++)
            outline->centre[axis] += outline->corner[i][axis] / count;
    }
    if (!traced)
        return error_key(error, "insert.rake_direction",
                         "seen along rake_direction, the body in the file is neither round nor has "
                         "straight edges");
    *heading = atan2(sides[main].direction[1], sides[main].direction[0]);
    if (fabs(*heading) > 8 * DEGREE)
        return error_key(
            error, "insert.edge_direction",
            "no edge of the body runs along edge_direction; the nearest is %.0f degrees off",
            fabs(*heading) / DEGREE);
    if (hypot(corner[0], corner[1]) > 0.25 * extent)
        return error_key(error, "insert.corner",
                         "the edge along edge_direction starts %.3g mm from the given corner",
                         hypot(corner[0], corner[1]) / MM);
    return true;
}

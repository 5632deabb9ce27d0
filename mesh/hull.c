#include "mesh/hull.h"

#include "base/vector.h"

GArray *points_create(void) {
    return g_array_new(FALSE, FALSE, sizeof(Point));
}

void points_add(GArray *points, double x, double y) {
    Point point = {{x, y}};
    g_array_append_val(points, point);
}

static int by_position(const void *first, const void *second) {
    const double *a = first, *b = second;
    int axis = a[0] == b[0];
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

/* How far `b` lies to the right of the line from `a` to `c`. */
static double bulge(const double a[2], const double b[2], const double c[2]) {
    double ab[2] = {b[0] - a[0], b[1] - a[1]}, ac[2] = {c[0] - a[0], c[1] - a[1]};
    return cross2(ab, ac) / fmax(hypot(ac[0], ac[1]), 1e-300);
}

GArray *hull_of(GArray *points, double tolerance) {
    g_array_sort(points, by_position);
    GArray *hull = points_create();
    for (int upper = 0; upper < 2 && points->len; upper++) {
        guint base = hull->len;
        for (guint i = 0; i < points->len; i++) {
            const double *next = POINT(points, upper ? points->len - 1 - i : i);
            while (hull->len >= base + 2 &&
                   bulge(POINT(hull, hull->len - 2), POINT(hull, hull->len - 1), next) <= 0)
                g_array_set_size(hull, hull->len - 1);
            points_add(hull, next[0], next[1]);
        }
        g_array_set_size(hull, hull->len - 1);
    }
    for (guint i = 0; i < hull->len && hull->len > 3;) {
        if (bulge(POINT(hull, i + hull->len - 1), POINT(hull, i), POINT(hull, i + 1)) < tolerance)
            g_array_remove_index(hull, i);
        else i++;
    }
    return hull;
}

double hull_area(const GArray *hull) {
    double area = 0;
    for (guint i = 2; i < hull->len; i++) {
        const double *a = POINT(hull, 0), *b = POINT(hull, i - 1), *c = POINT(hull, i);
        area += cross2((double[]){b[0] - a[0], b[1] - a[1]}, (double[]){c[0] - a[0], c[1] - a[1]});
    }
    return area / 2;
}

double hull_width(const GArray *hull) {
    double least = hull->len < 3 ? 0 : INFINITY;
    for (guint i = 0; i < hull->len; i++) {
        double reach = 0;
        for (guint j = 0; j < hull->len; j++)
            reach = fmax(reach, -bulge(POINT(hull, i), POINT(hull, j), POINT(hull, i + 1)));
        least = fmin(least, reach);
    }
    return least;
}

double hull_length(const GArray *hull) {
    double longest = 0;
    for (guint i = 0; i < hull->len; i++)
        for (guint j = 0; j < i; j++)
            longest = MAX(longest, square(POINT(hull, i)[0] - POINT(hull, j)[0]) +
                                       square(POINT(hull, i)[1] - POINT(hull, j)[1]));
    return sqrt(longest);
}

void hull_clip(GArray *hull, const double normal[2], double offset) {
    g_autoptr(GArray) kept = points_create();
    for (guint i = 0; i < hull->len; i++) {
        const double *from = POINT(hull, i), *to = POINT(hull, i + 1);
        double here = dot2(from, normal) - offset, there = dot2(to, normal) - offset;
        if (here >= 0) points_add(kept, from[0], from[1]);
        if (here * there >= 0) continue;
        double share = here / (here - there);
        points_add(kept, from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]));
    }
    g_array_set_size(hull, 0);
    g_array_append_vals(hull, kept->data, kept->len);
}

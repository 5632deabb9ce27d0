#include "cutting/outline.h"

#include <string.h>

#include "base/vector.h"

/* Every shape is drawn around its inscribed circle, so its corner angles define it. */
static const struct {
    char letter;
    int count;
    double angle[2]; /* degrees, alternating from the working corner */
} shapes[] = {{'T', 3, {60, 60}},  {'W', 6, {80, 160}}, {'C', 4, {80, 100}},
              {'D', 4, {55, 125}}, {'E', 4, {75, 105}}, {'M', 4, {86, 94}},
              {'V', 4, {35, 145}}, {'S', 4, {90, 90}},  {'R', 4, {90, 90}}};

bool outline_of_shape(char shape, double inscribed_circle, double nose_radius, double hole,
                      Outline *outline, Error *error) {
    size_t s = 0;
    while (shapes[s].letter != shape) s++;
    double apothem = inscribed_circle / 2, heading = 0;
    *outline = (Outline){.count = shapes[s].count, .round = shape == 'R', .hole = hole};
    for (int i = 0; i < outline->count; i++) {
        double here = shapes[s].angle[i % 2] * DEGREE, next = shapes[s].angle[(i + 1) % 2] * DEGREE;
        outline->radius[i] = outline->round                 ? apothem
                             : shapes[s].angle[i % 2] < 110 ? nose_radius
                                                            : 0;
        if (i + 1 == outline->count) break;
        double length = apothem * (1 / tan(here / 2) + 1 / tan(next / 2));
        outline->corner[i + 1][0] = outline->corner[i][0] + length * cos(heading);
        outline->corner[i + 1][1] = outline->corner[i][1] + length * sin(heading);
        heading += G_PI - next;
    }
    outline->centre[0] = apothem / tan(shapes[s].angle[0] * DEGREE / 2);
    outline->centre[1] = apothem;
    if (!outline->round && nose_radius > 0.9 * apothem)
        return error_key(error, "insert.nose_radius",
                         "a nose radius of %g mm does not fit an inscribed circle of %g mm",
                         nose_radius / MM, inscribed_circle / MM);
    if (hole > 0.9 * inscribed_circle)
        return error_key(error, "insert.hole",
                         "a hole of %g mm does not fit an inscribed circle of %g mm", hole / MM,
                         inscribed_circle / MM);
    return true;
}

double outline_side(const Outline *outline, int corner, double direction[2]) {
    const double *from = outline->corner[(corner + outline->count) % outline->count];
    const double *to = outline->corner[(corner + 1) % outline->count];
    double length = sqrt(square(to[0] - from[0]) + square(to[1] - from[1]));
    for (int i = 0; i < 2; i++) direction[i] = (to[i] - from[i]) / length;
    return length;
}

double outline_angle(const Outline *outline, int corner) {
    double in[2], out[2];
    outline_side(outline, corner - 1, in);
    outline_side(outline, corner, out);
    return G_PI - atan2(cross2(in, out), dot2(in, out));
}

/* How far the sides' meeting point lies beyond the point where a unit circle touches them. */
static double setback(const double in[2], const double out[2]) {
    return cross2(in, out) / (1 + dot2(in, out));
}

Rounding outline_rounding(const Outline *outline, int corner) {
    double in[2], out[2], radius = outline->radius[corner];
    outline_side(outline, corner - 1, in);
    outline_side(outline, corner, out);
    Rounding arc;
    for (int i = 0; i < 2; i++) {
        arc.start[i] = outline->corner[corner][i] - radius * setback(in, out) * in[i];
        arc.end[i] = outline->corner[corner][i] + radius * setback(in, out) * out[i];
    }
    arc.centre[0] = arc.end[0] - radius * out[1];
    arc.centre[1] = arc.end[1] + radius * out[0];
    return arc;
}

double outline_depth(const Outline *outline, const double point[2]) {
    double depth = INFINITY, in[2], out[2];
    outline_side(outline, -1, in);
    for (int i = 0; i < outline->count; i++) {
        outline_side(outline, i, out);
        double offset[2] = {point[0] - outline->corner[i][0], point[1] - outline->corner[i][1]};
        double radius = outline->radius[i], reach = radius * setback(in, out);
        depth = fmin(depth, cross2(out, offset));
        if (dot2(offset, out) < reach && -dot2(offset, in) < reach)
            depth = fmin(depth, radius - sqrt(square(dot2(offset, out) - reach) +
                                              square(cross2(out, offset) - radius)));
        memcpy(in, out, sizeof in);
    }
    return depth;
}

bool outline_holds(const Outline *outline, const double point[2]) {
    return square(point[0] - outline->centre[0]) + square(point[1] - outline->centre[1]) >=
               square(outline->hole / 2) &&
           outline_depth(outline, point) > -1e-12;
}

bool outline_inset(const Outline *outline, double inward, double shrink, Outline *inner) {
    *inner = *outline;
    double in[2], out[2], after[2];
    for (int i = 0; i < outline->count; i++) {
        outline_side(outline, i - 1, in);
        outline_side(outline, i, out);
        inner->corner[i][0] += inward * (setback(in, out) * out[0] - out[1]);
        inner->corner[i][1] += inward * (setback(in, out) * out[1] + out[0]);
        inner->radius[i] = outline->radius[i] - (outline->round ? inward : shrink);
        if (inner->radius[i] < 5 * MICRON) inner->radius[i] = 0;
    }
    for (int i = 0; i < outline->count; i++) {
        outline_side(outline, i - 1, in);
        outline_side(outline, i + 1, after);
        double left =
            outline_side(outline, i, out) - inward * (setback(in, out) + setback(out, after));
        double arcs = inner->radius[i] * setback(in, out) +
                      inner->radius[(i + 1) % outline->count] * setback(out, after);
        if (left - (outline->round ? 0 : arcs) < 20 * MICRON) return false;
    }
    return true;
}

double outline_area(const Outline *outline) {
    double area = 0;
    for (int i = 0; i < outline->count; i++) {
        double angle = outline_angle(outline, i);
        area += cross2(outline->corner[i], outline->corner[(i + 1) % outline->count]) / 2 -
                square(outline->radius[i]) * (1 / tan(angle / 2) - (G_PI - angle) / 2);
    }
    return area;
}

#include "mesh/gmsh/holder_solid.h"

#include "base/vector.h"
#include "mesh/gmsh/insert_solid.h"
#include "mesh/hull.h"

#define SETBACK (0.4 * MM) /* of the head behind the seat's working edges; an estimate */

/* Adds the shank's two sides at a distance from the corner. An offset head leads the shank by a
 * quarter of its width; at small approach angles the shank is centred behind the insert. */
static void add_shank_sides(const Geometry *geometry, double distance, GArray *points) {
    const Holder *holder = &geometry->holder;
    double s = sin(holder->approach_angle), c = cos(holder->approach_angle);
    double middle = holder->approach_angle > 80 * DEGREE
                        ? -0.75 * holder->width
                        : geometry->outline.centre[0] * c - geometry->outline.centre[1] * s;
    for (int side = -1; side <= 1; side += 2) {
        double feedward = middle + side * holder->width / 2;
        points_add(points, distance * s + feedward * c, distance * c - feedward * s);
    }
}

static int upright(Cad *cad, const Geometry *geometry, GArray *plan) {
    double top = -0.25 * geometry->thickness;
    int wire = cad_polygon(cad, (double(*)[2])(void *)plan->data, (int)plan->len, top);
    return cad_prism(cad, &wire, 1, -geometry->holder.height - top);
}

static int shank_build(Cad *cad, const Geometry *geometry, double from, double to) {
    g_autoptr(GArray) points = points_create();
    add_shank_sides(geometry, from, points);
    add_shank_sides(geometry, to, points);
    g_autoptr(GArray) plan = hull_of(points, 0);
    return upright(cad, geometry, plan);
}

static int head_build(Cad *cad, const Geometry *geometry, const Outline *seat, double length) {
    g_autoptr(GArray) points = points_create();
    for (int i = 0; i < seat->count; i++)
        points_add(points, HEAD_SCALE * geometry->outline.corner[i][0],
                   HEAD_SCALE * geometry->outline.corner[i][1]);
    add_shank_sides(geometry, length, points);
    g_autoptr(GArray) plan = hull_of(points, 10 * MICRON);
    double angle = outline_angle(seat, 0);
    double sides[2][2] = {{0, 1}, {sin(angle), -cos(angle)}},
           bisector[2] = {cos(angle / 2), sin(angle / 2)};
    for (int i = 0; i < 2; i++)
        hull_clip(plan, sides[i], dot2(sides[i], seat->corner[0]) + SETBACK);
    Rounding nose = outline_rounding(seat, 0);
    hull_clip(plan, bisector, dot2(bisector, nose.end) + SETBACK / sin(angle / 2) + SETBACK / 2);
    return upright(cad, geometry, plan);
}

/* The pocket has sharp corners, so that it touches the flat flanks only. A round insert or one
 * from a file stands free of its walls. */
static int pocket_wire(Cad *cad, const Geometry *geometry, double depth, double z) {
    Outline section = insert_section(geometry, depth);
    if (section.round || geometry->imported)
        outline_inset(&geometry->outline, -0.3 * MM, 0, &section);
    return cad_polygon(cad, section.corner, section.count, z);
}

static void add_part(GArray *parts, int tag, Body body) {
    Part part = {tag, body, 0};
    g_array_append_val(parts, part);
}

void holder_build(Cad *cad, const Geometry *geometry, GArray *parts) {
    const Holder *holder = &geometry->holder;
    double thickness = geometry->thickness, length = holder_head_length(geometry);
    if (holder->overhang < length + MM) length = holder->overhang;
    Outline seat = insert_section(geometry, thickness);
    int head = head_build(cad, geometry, &seat, length);
    int walls[2] = {pocket_wire(cad, geometry, 0, 0),
                    pocket_wire(cad, geometry, thickness, -thickness)};
    head = cad_subtract(cad, head, cad_loft(cad, walls, 2));
    if (holder->shim_thickness > 0) {
        int floor = pocket_wire(cad, geometry, thickness, -thickness);
        head = cad_subtract(cad, head, cad_prism(cad, &floor, 1, -holder->shim_thickness));
        /* Edges that almost meet those of a file's seat would leave slivers. */
        Outline shim = seat;
        if (geometry->imported) {
            outline_inset(&seat, -0.1 * MM, 0, &shim);
            shim.hole *= 0.95;
        }
        add_part(parts, plate_build(cad, &shim, -thickness, holder->shim_thickness), BODY_SHIM);
    }
    add_part(parts, head, BODY_HOLDER);
    if (holder->overhang > length)
        add_part(parts, shank_build(cad, geometry, length, holder->overhang), BODY_HOLDER);
    add_part(parts, shank_build(cad, geometry, holder->overhang, holder->length), BODY_HOLDER);
}

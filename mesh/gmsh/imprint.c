#include "mesh/gmsh/imprint.h"

#include "base/vector.h"
#include "mesh/import/piece.h"

/* A solid whose surface passes through the zone's rim on this face; 0 if there is no rim. */
static int rim_tool(Cad *cad, const Geometry *geometry, const Zone *zone, unsigned face) {
    double top = geometry->thickness, bottom = -2 * geometry->thickness;
    Outline inner;
    int wire = 0;
    if (zone->kind == ZONE_RADIUS)
        return cad_cylinder(cad, (double[]){0, 0}, zone->size, bottom, top);
    if (zone->kind == ZONE_POLYGON) {
        wire = cad_polygon(cad, zone->points, zone->count, top);
    } else if (zone->kind == ZONE_BAND && face == FACE_FLANK) {
        outline_inset(&geometry->outline, -MM, 0, &inner);
        wire = cad_polygon(cad, inner.corner, inner.count, top);
        bottom = -zone->size;
    } else if (zone->kind == ZONE_BAND &&
               outline_inset(&geometry->outline, zone->size, zone->size, &inner)) {
        wire = cad_outline(cad, &inner, top);
    }
    return wire ? cad_prism(cad, &wire, 1, bottom - top) : 0;
}

/* Which faces may be rake or flank. A wrong guess only draws a line that is not needed. */
static GArray *faces_like(Cad *cad, const Geometry *geometry, const Shapes *faces, unsigned face) {
    GArray *chosen = g_array_new(FALSE, FALSE, sizeof(int));
    for (size_t i = 0; i < faces->size; i += 2) {
        double heights[2];
        cad_heights(cad, faces->item + i, heights);
        bool high = heights[0] > -0.45 * geometry->thickness,
             steep = heights[1] - heights[0] > 0.22 * geometry->thickness;
        if (face == FACE_RAKE ? high : steep) g_array_append_vals(chosen, faces->item + i, 2);
    }
    return chosen;
}

static bool lies_within(Cad *cad, const int face[2], double radius) {
    g_auto(Shapes) curves = {0};
    gmshModelGetBoundary((int[]){2, face[1]}, 2, &curves.item, &curves.size, 0, 0, 0,
                         cad_status(cad));
    for (size_t c = 1; c < curves.size; c += 2) {
        g_auto(Reals) points = cad_curve_points(cad, ABS(curves.item[c]), 8);
        for (size_t i = 0; i < points.size; i += 3)
            if (hypot(points.item[i], points.item[i + 1]) > 0.99 * radius) return false;
    }
    return true;
}

/* The faces round a shaped nose are slow to intersect, and the rim of a zone there misses them. */
static GArray *faces_at_rim(Cad *cad, const Geometry *geometry, const Zone *zone,
                            const GArray *faces) {
    bool sifted = zone->kind == ZONE_RADIUS && rake_shape_is_moulded(&geometry->rake);
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(int));
    if (sifted) gmshModelOccSynchronize(cad_status(cad));
    for (guint i = 0; i < faces->len; i += 2) {
        const int *face = &g_array_index(faces, int, i);
        if (!sifted || !lies_within(cad, face, zone->size)) g_array_append_vals(kept, face, 2);
    }
    return kept;
}

static double area_of(Cad *cad, const Shapes *faces) {
    double sum = 0, area = 0;
    for (size_t i = 0; i < faces->size; i += 2) {
        gmshModelOccGetMass(2, faces->item[i + 1], &area, cad_status(cad));
        sum += area;
    }
    return sum;
}

static void add_patches(Cad *cad, GArray *faces, int tool, GArray *patches) {
    g_auto(Shapes) copies = {0};
    g_auto(Pieces) inside = {0};
    gmshModelOccCopy((int *)(void *)faces->data, faces->len, &copies.item, &copies.size,
                     cad_status(cad));
    double whole = area_of(cad, &copies);
    gmshModelOccIntersect(copies.item, copies.size, (int[]){3, tool}, 2, &inside.all.item,
                          &inside.all.size, &inside.piece, &inside.piece_size, &inside.inputs, -1,
                          1, 1, cad_status(cad));
    if (area_of(cad, &inside.all) < whole * (1 - 1e-9))
        g_array_append_vals(patches, inside.all.item, (guint)inside.all.size);
    else gmshModelOccRemove(inside.all.item, inside.all.size, 1, cad_status(cad));
}

/* The model's faces, but for those of some Parts. */
static Shapes faces_without(Cad *cad, const GArray *parts) {
    Shapes all = {0};
    gmshModelOccGetEntities(&all.item, &all.size, 2, cad_status(cad));
    if (parts->len) gmshModelOccSynchronize(cad_status(cad));
    for (guint p = 0; p < parts->len; p++) {
        g_auto(Shapes) own = {0};
        gmshModelGetBoundary((int[]){3, g_array_index(parts, Part, p).tag}, 2, &own.item, &own.size,
                             0, 0, 0, cad_status(cad));
        for (size_t i = 1; i < own.size; i += 2)
            for (size_t j = 1; j < all.size; j += 2)
                if (all.item[j] == ABS(own.item[i])) all.item[j] = all.item[(all.size -= 2) + 1];
    }
    return all;
}

GArray *imprint_zones(Cad *cad, const Geometry *geometry, const GArray *others) {
    GArray *patches = g_array_new(FALSE, FALSE, sizeof(int));
    g_auto(Shapes) all = faces_without(cad, others);
    for (unsigned face = FACE_RAKE; face <= FACE_FLANK; face++) {
        g_autoptr(GArray) faces = NULL;
        for (int i = 0; i < geometry->zone_count; i++) {
            if (!(geometry->zones[i].faces & face)) continue;
            if (!faces) faces = faces_like(cad, geometry, &all, face);
            g_autoptr(GArray) crossed = faces_at_rim(cad, geometry, &geometry->zones[i], faces);
            int tool = crossed->len ? rim_tool(cad, geometry, &geometry->zones[i], face) : 0;
            if (tool) add_patches(cad, crossed, tool, patches);
        }
    }
    return patches;
}

void imprint_join(Cad *cad, GArray *parts, GArray *patches) {
    if (parts->len == 1 && patches->len == 0) return;
    g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(int)), before = g_array_copy(parts);
    for (guint i = 0; i < parts->len; i++)
        g_array_append_vals(inputs, (int[]){3, g_array_index(parts, Part, i).tag}, 2);
    g_array_append_vals(inputs, patches->data, patches->len);
    int *shapes = (int *)(void *)inputs->data;
    g_auto(Pieces) joined = {0};
    gmshModelOccFragment(shapes, 2, shapes + 2, inputs->len - 2, &joined.all.item, &joined.all.size,
                         &joined.piece, &joined.piece_size, &joined.inputs, -1, 1, 1,
                         cad_status(cad));
    g_array_set_size(parts, 0);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < before->len && i < joined.inputs; i++)
        for (size_t j = 0; j < joined.piece_size[i]; j += 2) {
            Part part = g_array_index(before, Part, i);
            part.tag = joined.piece[i][j + 1];
            if (g_hash_table_add(seen, GINT_TO_POINTER(part.tag))) g_array_append_val(parts, part);
        }
}

/* A triangular prism that holds the corner. Its back is square to the corner's bisector. */
static int tip_tool(Cad *cad, const Geometry *geometry) {
    double before[2], after[2], corners[3][2], length = geometry->tip.length;
    outline_side(&geometry->outline, -1, before);
    outline_side(&geometry->outline, 0, after);
    for (int axis = 0; axis < 2; axis++) {
        double main = length * after[axis], minor = -length * before[axis];
        corners[0][axis] = -(main + minor) / 2;
        corners[1][axis] = main + (main - minor);
        corners[2][axis] = minor + (minor - main);
    }
    double top = geometry->thickness;
    int wire = cad_polygon(cad, corners, 3, top);
    return cad_prism(cad, &wire, 1, -top - geometry->tip.thickness);
}

static bool is_among(const int *shapes, size_t size, int tag) {
    for (size_t i = 1; i < size; i += 2)
        if (shapes[i] == tag) return true;
    return false;
}

void imprint_tip(Cad *cad, const Geometry *geometry, GArray *parts) {
    g_auto(Pieces) cut = {0};
    gmshModelOccFragment((int[]){3, g_array_index(parts, Part, 0).tag}, 2,
                         (int[]){3, tip_tool(cad, geometry)}, 2, &cut.all.item, &cut.all.size,
                         &cut.piece, &cut.piece_size, &cut.inputs, -1, 1, 1, cad_status(cad));
    cad->failed |= cut.inputs != 2;
    if (cad->failed) return;
    g_array_remove_index(parts, 0);
    for (size_t i = 1; i < cut.piece_size[0]; i += 2) {
        int tag = cut.piece[0][i], grade = !is_among(cut.piece[1], cut.piece_size[1], tag);
        g_array_prepend_vals(parts, &(Part){tag, BODY_INSERT, grade}, 1);
    }
    for (size_t i = 1; i < cut.piece_size[1]; i += 2)
        if (!is_among(cut.piece[0], cut.piece_size[0], cut.piece[1][i]))
            gmshModelOccRemove(cut.piece[1] + i - 1, 2, 1, cad_status(cad));
}

static int plane_across(Cad *cad, const Shank *shank, double distance) {
    double axes[3][3] = {[2] = {shank->axis[0], shank->axis[1], shank->axis[2]}};
    complete_axes(axes);
    int points[4], lines[4];
    for (int i = 0; i < 4; i++) {
        double x[3] = {0};
        add_scaled3(x, distance / MM, axes[2]);
        add_scaled3(x, (i < 2 ? 2 : -2) * shank->length / MM, axes[i % 2]);
        points[i] = gmshModelOccAddPoint(x[0], cad->flip * x[1], x[2], 0, -1, cad_status(cad));
    }
    for (int i = 0; i < 4; i++)
        lines[i] = gmshModelOccAddLine(points[i], points[(i + 1) % 4], -1, cad_status(cad));
    int wire = gmshModelOccAddCurveLoop(lines, 4, -1, cad_status(cad));
    return gmshModelOccAddPlaneSurface(&wire, 1, -1, cad_status(cad));
}

void imprint_clamp(Cad *cad, const Geometry *geometry, GArray *parts) {
    for (guint p = parts->len; p-- > 0;) {
        Part whole = g_array_index(parts, Part, p);
        if (whole.body != BODY_HOLDER) continue;
        int plane = plane_across(cad, &geometry->imported->shank, geometry->holder.overhang);
        g_auto(Pieces) cut = {0};
        gmshModelOccFragment((int[]){3, whole.tag}, 2, (int[]){2, plane}, 2, &cut.all.item,
                             &cut.all.size, &cut.piece, &cut.piece_size, &cut.inputs, -1, 1, 1,
                             cad_status(cad));
        if (cut.inputs != 2) continue;
        g_array_remove_index(parts, p);
        for (size_t i = 1; i < cut.piece_size[0]; i += 2)
            g_array_append_vals(parts, &(Part){cut.piece[0][i], BODY_HOLDER, whole.grade}, 1);
        /* Gmsh keeps the face between the halves, since they need it. */
        gmshModelOccRemove(cut.piece[1], cut.piece_size[1], 1, cad_status(cad));
    }
}

#include "mesh/geometry.h"

#include "base/vector.h"
#include "mesh/imported_geometry.h"

const char *const body_names[BODIES] = {"insert", "shim", "holder"};

static const char *const face_names[] = {"rake", "flank",  "seat", "hidden",
                                         "shim", "holder", "clamp"};

unsigned face_named(const char *name) {
    for (unsigned i = 0; i < G_N_ELEMENTS(face_names); i++)
        if (g_ascii_strcasecmp(name, face_names[i]) == 0) return 1U << i;
    return 0;
}

const char *face_name(unsigned face) {
    return face_names[g_bit_nth_lsf(face, -1)];
}

/* A polygon drawn along the cutting edge must hold the flank under it, so its rim counts as in. */
static bool polygon_holds(double (*corner)[2], int count, const double point[2]) {
    bool inside = false;
    for (int i = 0, j = count - 1; i < count; j = i++) {
        double side[2] = {corner[i][0] - corner[j][0], corner[i][1] - corner[j][1]};
        double offset[2] = {point[0] - corner[j][0], point[1] - corner[j][1]};
        double along = dot2(side, offset), turn = cross2(side, offset), length = dot2(side, side);
        if (along > 0 && along < length && square(turn) < square(0.1 * MICRON) * length)
            return true;
        if ((corner[i][1] > point[1]) != (corner[j][1] > point[1]) && (turn > 0) == (side[1] > 0))
            inside = !inside;
    }
    return inside;
}

static bool zone_holds(const Geometry *geometry, const Zone *zone, unsigned face,
                       const double point[3]) {
    switch (zone->kind) {
    case ZONE_RADIUS:
        return dot2(point, point) <= square(zone->size);
    case ZONE_BAND:
        return (face == FACE_RAKE ? outline_depth(&geometry->outline, point) : -point[2]) <=
               zone->size;
    case ZONE_POLYGON:
        return polygon_holds(zone->points, zone->count, point);
    case ZONE_GROUP:
        for (int i = 0; face == FACE_RAKE && i < zone->count; i += 3)
            if (polygon_holds(zone->points + i, 3, point)) return true;
        return false;
    default:
        return true;
    }
}

uint64_t geometry_zones_at(const Geometry *geometry, unsigned face, const double point[3]) {
    uint64_t zones = 0;
    for (int i = 0; i < geometry->zone_count; i++)
        if ((geometry->zones[i].faces & face) &&
            zone_holds(geometry, &geometry->zones[i], face, point))
            zones |= (uint64_t)1 << i;
    return zones;
}

static void add(GChecksum *sum, const void *bytes, size_t size) {
    g_checksum_update(sum, bytes, (gssize)size);
}

char *geometry_key(const Geometry *geometry) {
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
    const Outline *outline = &geometry->outline;
    const Holder *holder = &geometry->holder;
    const double numbers[] = {outline->hole,         geometry->thickness,    geometry->clearance,
                              geometry->edge_radius, geometry->refine,       holder->approach_angle,
                              holder->width,         holder->height,         holder->length,
                              holder->overhang,      holder->shim_thickness, holder->clamp};
    add(sum, numbers, sizeof numbers);
    add(sum, (double[]){geometry->tip.behind, geometry->tip.length, geometry->tip.thickness},
        3 * sizeof(double));
    add(sum, geometry->grades, sizeof geometry->grades);
    add(sum, &geometry->rake, sizeof geometry->rake);
    add(sum, outline->corner, (size_t)outline->count * sizeof *outline->corner);
    add(sum, outline->radius, (size_t)outline->count * sizeof *outline->radius);
    if (geometry->imported) g_checksum_update(sum, (const guchar *)geometry->imported->key, -1);
    for (int i = 0; i < geometry->zone_count; i++) {
        const Zone *zone = &geometry->zones[i];
        const double shape[] = {zone->kind, zone->faces, zone->size};
        add(sum, shape, sizeof shape);
        if (zone->kind == ZONE_POLYGON)
            add(sum, zone->points, (size_t)zone->count * sizeof *zone->points);
    }
    return g_strdup(g_checksum_get_string(sum));
}

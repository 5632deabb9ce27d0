#include "base/vector.h"
#include "mesh/build.h"
#include "mesh/holder.h"
#include "mesh/imported_geometry.h"
#include "mesh/shadow.h"

static RawTriangle label_of(const RawMesh *raw, int source) {
    return source < 0 ? (RawTriangle){.surface = raw->surface_count}
                      : g_array_index(raw->triangles, RawTriangle, source);
}

/* A hone or a chamfer faces upward, so it counts as rake. One coarse facet of a flank may
 * lean upward too, so by itself it must do so clearly. */
static unsigned insert_face(const Geometry *geometry, const Facet *facet, const double centre[3],
                            const double normal[3], double upward, bool whole_face) {
    if (upward > (whole_face ? 0.05 : 0.4)) return facet->touches < 0 ? FACE_RAKE : FACE_HIDDEN;
    if (upward < -0.9)
        return fabs(centre[2] / geometry->thickness + 1) < (upward < -0.999 ? 0.03 : 0.003)
                   ? FACE_SEAT
                   : FACE_HIDDEN;
    const Outline *outline = &geometry->outline;
    double outward[2] = {centre[0] - outline->centre[0], centre[1] - outline->centre[1]};
    bool at_rim = outline_depth(outline, centre) <
                  0.5 * MM + 1.5 * fabs(centre[2]) * tan(geometry->clearance + 5 * DEGREE);
    return facet->touches < 0 && at_rim && dot2(outward, normal) > 0 ? FACE_FLANK : FACE_HIDDEN;
}

/* Hides the rake facets that have more of the insert above them, as in a coolant channel. */
static void hide_covered(Mesh *mesh, const RawMesh *raw, const int *source) {
    const double up[3] = {0, 0, 1};
    g_autoptr(GArray) roofs = g_array_new(FALSE, FALSE, sizeof(Flat));
    GArray *boxes = g_array_new(FALSE, FALSE, sizeof(Box));
    for (int f = 0; f < mesh->facet_count; f++) {
        Flat flat = flat_of(mesh, f);
        if (mesh->facets[f].body != BODY_INSERT || flat.normal[2] > -0.3) continue;
        g_array_append_val(roofs, flat);
        g_array_append_vals(boxes, (Box[]){flat_box(&flat, 0)}, 1);
    }
    g_autoptr(BoxTree) tree = box_tree_create(boxes);
    for (int f = 0; f < mesh->facet_count; f++) {
        if (mesh->facets[f].face != FACE_RAKE || label_of(raw, source[f]).face) continue;
        double centre[3], normal[3], at[2];
        facet_centre(mesh, &mesh->facets[f], centre, normal);
        Box ray = box_empty();
        box_include(&ray, centre, 0);
        ray.high[2] = INFINITY;
        const GArray *near = box_tree_find(tree, &ray);
        for (guint n = 0; n < near->len; n++)
            if (flat_shadow(&g_array_index(roofs, Flat, g_array_index(near, int, n)), centre, up,
                            at) < 0 &&
                at[0] >= 0 && at[1] >= 0 && at[0] + at[1] <= 1)
                mesh->facets[f].face = FACE_HIDDEN;
    }
}

/* A whole CAD face takes one label, by the mean upward part of its normal. */
static void label_insert(Mesh *mesh, const RawMesh *raw, const int *source,
                         const Geometry *geometry) {
    g_autofree double *area = g_new0(double, raw->surface_count + 1),
                      *lift = g_new0(double, raw->surface_count + 1);
    double centre[3], normal[3];
    for (int i = 0; raw->from_cad && i < mesh->facet_count; i++) {
        if (source[i] < 0 || mesh->facets[i].body != BODY_INSERT) continue;
        int surface = label_of(raw, source[i]).surface;
        double size = facet_centre(mesh, &mesh->facets[i], centre, normal);
        area[surface] += size;
        lift[surface] += size * normal[2];
    }
    for (int i = 0; i < mesh->facet_count; i++) {
        Facet *facet = &mesh->facets[i];
        if (facet->body != BODY_INSERT) continue;
        RawTriangle label = label_of(raw, source[i]);
        facet_centre(mesh, facet, centre, normal);
        bool whole = area[label.surface] > 0;
        double upward = whole ? lift[label.surface] / area[label.surface] : normal[2];
        facet->face = (uint8_t)(label.face && label.face <= FACE_HIDDEN
                                    ? label.face
                                    : insert_face(geometry, facet, centre, normal, upward, whole));
    }
    if (geometry->imported) hide_covered(mesh, raw, source);
}

static void label_supports(Mesh *mesh, const RawMesh *raw, const int *source,
                           const Geometry *geometry) {
    Clamp clamp = geometry->holder.clamp;
    int lowest = BODY_SHIM;
    for (int i = 0; i < mesh->facet_count; i++) lowest = MAX(lowest, mesh->facets[i].body);
    for (int i = 0; i < mesh->facet_count; i++) {
        Facet *facet = &mesh->facets[i];
        if (facet->body == BODY_INSERT) continue;
        double centre[3], normal[3];
        facet_centre(mesh, facet, centre, normal);
        bool held = clamp == CLAMP_UNDERSIDE
                        ? normal[2] < -0.9 && facet->touches < 0
                        : clamp == CLAMP_BEYOND_OVERHANG && holder_clamps(geometry, centre);
        facet->face = facet->body == BODY_SHIM ? FACE_SHIM : FACE_HOLDER;
        if (facet->body == lowest && (held || label_of(raw, source[i]).face == FACE_CLAMP))
            facet->face = FACE_CLAMP;
    }
}

void mesh_label(Mesh *mesh, const RawMesh *raw, const int *source, const Geometry *geometry) {
    label_insert(mesh, raw, source, geometry);
    label_supports(mesh, raw, source, geometry);
    /* The file's groups are the geometry's first zones, unless the case has drawn one anew. */
    uint64_t grouped = 0;
    for (int i = 0; i < geometry->zone_count; i++)
        grouped |= (uint64_t)(geometry->zones[i].kind == ZONE_GROUP) << i;
    for (int i = 0; i < mesh->facet_count; i++) {
        Facet *facet = &mesh->facets[i];
        double centre[3], normal[3];
        facet_centre(mesh, facet, centre, normal);
        facet->zones = (label_of(raw, source[i]).groups & grouped) |
                       (geometry_zones_at(geometry, facet->face, centre) & ~grouped);
    }
}

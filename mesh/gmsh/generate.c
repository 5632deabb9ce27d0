#include "mesh/gmsh/generate.h"

#include <string.h>

#include "base/vector.h"
#include "mesh/build.h"
#include "mesh/gmsh/extract.h"
#include "mesh/gmsh/import.h"
#include "mesh/gmsh/imprint.h"
#include "mesh/gmsh/insert_solid.h"
#include "mesh/import/mesh_pieces.h"
#include "mesh/import/split.h"

/* Gmsh's numbers for its algorithms. Its HXT is faster than Delaunay, but orders points by their
 * addresses in memory, so that no two runs get the same mesh. */
enum { MESH_ADAPT = 1, FRONTAL = 6, DELAUNAY = 1 };

typedef struct {
    int surface;
    double scale; /* of the sizes: a slightly different mesh often succeeds */
    bool plain;   /* the clamp of a file's holder is not drawn, and so follows the cells */
} Attempt;

typedef struct {
    const Geometry *geometry;
    const Sizing *sizing;
    double flip, scale;
    SizeSource source;
} SizeField;

/* Where a narrow land runs round a nose, long chords of its two rims would cross. */
static double size_on_land(const Geometry *geometry, const double point[3]) {
    const Outline *outline = &geometry->outline;
    const RakeShape *rake = &geometry->rake;
    double width = rake->land_width, size = INFINITY;
    if (width == 0 || point[2] < -0.2 * geometry->thickness) return size;
    if (rake->chamfer_width == 0) width = MAX(width - geometry->edge_radius, 0.1 * width);
    for (int i = 0; i < outline->count; i++) {
        double radius = outline->radius[i];
        if (radius == 0 || 4 * width > radius) continue;
        Rounding arc = outline_rounding(outline, i);
        double from_centre = hypot(point[0] - arc.centre[0], point[1] - arc.centre[1]),
               off_edge =
                   fabs(outline_depth(outline, point) - rake->chamfer_width) + fabs(point[2]);
        size = MIN(size, sqrt(3 * radius * width) + 2 * (off_edge + MAX(from_centre - radius, 0)));
    }
    return size;
}

static double cell_size(const void *context, double x, double y, double z) {
    const SizeField *field = context;
    const Geometry *geometry = field->geometry;
    double point[3] = {x * MM, field->flip * y * MM, z * MM},
           width = 2 * geometry->outline.centre[1];
    double largest = 0.3 * width;
    /* Long cells on the bore would have to be flattened, and the volume would be wrong. */
    const Outline *outline = &geometry->outline;
    double from_bore = fabs(hypot(point[0] - outline->centre[0], point[1] - outline->centre[1]) -
                            outline->hole / 2);
    if (outline->hole > 0.15 * width) largest = MIN(largest, 0.4 * outline->hole + from_bore);
    if (geometry->holder.present)
        largest = CLAMP(0.3 * norm3(point), largest, 0.5 * geometry->holder.width);
    else if (geometry->imported && geometry->imported->has[BODY_HOLDER])
        largest = MAX(largest, MIN(0.2 * norm3(point), 0.4 * geometry->imported->shank.height));
    double size = sizing_at(field->sizing, point, largest) * field->scale / geometry->refine;
    return MIN(size, field->scale * size_on_land(geometry, point)) / MM;
}

static bool load(Cad *cad, const ImportedGeometry *imported, Error *error) {
    g_auto(GeometryFile) file = {0};
    return geometry_file_open(imported->path, &file, error) &&
           import_file(cad, imported->path, &file, imported->scale, error);
}

/* A file's shim and holder are meshed by themselves, as they need not fit the insert exactly. */
static bool build_parts(Cad *cad, const Geometry *geometry, Attempt attempt, GArray *parts,
                        Error *error) {
    g_autoptr(GArray) apart = g_array_new(FALSE, FALSE, sizeof(Part));
    if (geometry->imported && !load(cad, geometry->imported, error)) return false;
    if (geometry->imported) import_place(cad, geometry->imported, geometry->grades, apart);
    else g_array_append_vals(apart, &(Part){insert_build(cad, geometry), BODY_INSERT, 0}, 1);
    if (!cad_check(cad, "build the insert", error)) return false;
    for (guint i = apart->len; i-- > 0;) {
        if (g_array_index(apart, Part, i).body != BODY_INSERT) continue;
        g_array_prepend_val(parts, g_array_index(apart, Part, i));
        g_array_remove_index(apart, i);
    }
    g_autoptr(GArray) patches = imprint_zones(cad, geometry, apart);
    if (!cad_check(cad, "draw the zones", error)) return false;
    if (geometry->holder.present) holder_build(cad, geometry, parts);
    if (geometry->tip.length > 0) imprint_tip(cad, geometry, parts);
    imprint_join(cad, parts, patches);
    if (geometry->holder.clamp == CLAMP_BEYOND_OVERHANG && !attempt.plain)
        imprint_clamp(cad, geometry, apart);
    g_array_append_vals(parts, apart->data, apart->len);
    gmshModelOccSynchronize(cad_status(cad));
    return cad_check(cad, "join the parts and zones", error);
}

static bool raw_mesh_solids(Cad *cad, SizeField *field, Attempt attempt, RawMesh *raw,
                            Error *error) {
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(Part));
    if (!build_parts(cad, field->geometry, attempt, parts, error)) return false;
    field->flip = cad->flip;
    cad_option(cad, "Mesh.Algorithm", attempt.surface);
    cad_option(cad, "Mesh.Algorithm3D", DELAUNAY);
    cad_option(cad, "Mesh.MeshSizeExtendFromBoundary", 0);
    cad_option(cad, "Mesh.MeshSizeFromPoints", 0);
    cad_option(cad, "Mesh.LcIntegrationPrecision", 1e-3);
    cad_option(cad, "Mesh.MinimumCirclePoints", 9);
    /* The Delaunay mesher slows with size, so a fine mesh is a coarser one split in eight. */
    bool split = field->geometry->refine > 4;
    if (split) field->scale *= 2;
    any_gmsh_take_sizes(&field->source, cad_status(cad));
    gmshModelMeshGenerate(3, cad_status(cad));
    if (!cad_check(cad, "mesh the tool", error)) return false;
    if (split) gmshModelMeshRefine(cad_status(cad));
    if (!raw_mesh_from_parts(cad, parts, raw, error)) return false;
    for (int i = 0; i < raw->vertex_count; i++)
        for (int axis = 0; axis < 3; axis++)
            raw->vertices[i][axis] *= axis == 1 ? cad->flip * MM : MM;
    return true;
}

static bool raw_mesh_file(Cad *cad, const Geometry *geometry, RawMesh *raw, Error *error) {
    const ImportedGeometry *imported = geometry->imported;
    if (!load(cad, imported, error) || !raw_mesh_from_file(cad, raw, error)) return false;
    if ((int)raw->pieces->len != imported->roles.count)
        return error_fail(error, "%s has changed while it was being read", imported->path);
    raw_mesh_cast(raw, &imported->roles);
    for (guint i = 0; i < raw->cells->len; i++) {
        RawCell *cell = &g_array_index(raw->cells, RawCell, i);
        cell->grade = geometry->grades[cell->piece];
    }
    for (int i = 0; i < raw->vertex_count; i++)
        imported_place(imported, raw->vertices[i], raw->vertices[i]);
    return true;
}

static bool make_raw_mesh(const Geometry *geometry, const Sizing *sizing, Attempt attempt,
                          RawMesh *raw, Error *error) {
    SizeField field = {geometry, sizing, 1, attempt.scale, {cell_size, &field}};
    g_auto(Cad) cad = cad_open();
    if (geometry->imported && geometry->imported->is_mesh)
        return raw_mesh_file(&cad, geometry, raw, error);
    return raw_mesh_solids(&cad, &field, attempt, raw, error);
}

Mesh *mesh_generate(const Geometry *geometry, const Sizing *sizing, Error *error) {
    static const Attempt attempts[] = {
        {FRONTAL, 1, false}, {FRONTAL, 0.93, false}, {MESH_ADAPT, 0.8, true}};
    Mesh *mesh = NULL;
    for (size_t i = 0; !mesh && i < G_N_ELEMENTS(attempts); i++) {
        g_auto(RawMesh) raw = {0};
        if (!make_raw_mesh(geometry, sizing, attempts[i], &raw, error)) continue;
        double split_from = raw.from_cad ? 0 : raw_mesh_split(&raw, sizing, geometry->refine);
        mesh = mesh_build(&raw, geometry, error);
        if (mesh) mesh->split_from = split_from;
        if (!raw.from_cad) break;
    }
    if (!mesh && geometry->imported && !geometry->imported->is_mesh)
        error_set(error, error->status, NULL,
                  "%s; if the file's bodies cross themselves, or were sewn together from an IGES "
                  "file's faces, export each as a STEP solid",
                  error->message);
    return mesh;
}

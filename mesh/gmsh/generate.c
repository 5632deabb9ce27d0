#include "mesh/gmsh/generate.h"

#include <string.h>

#include "base/vector.h"
#include "mesh/build.h"
#include "mesh/gmsh/extract.h"
#include "mesh/gmsh/import.h"
#include "mesh/gmsh/imprint.h"
#include "mesh/gmsh/insert_solid.h"

/* Gmsh's numbers for its algorithms. Its HXT is faster than Delaunay, but orders points by their
 * addresses in memory, so that no two runs get the same mesh. */
enum { MESH_ADAPT = 1, FRONTAL = 6, DELAUNAY = 1 };

typedef struct {
    int surface;
    double scale; /* of the sizes: a slightly different mesh often succeeds */
} Attempt;

typedef struct {
    const Geometry *geometry;
    const Sizing *sizing;
    double flip, scale;
    SizeSource source;
} SizeField;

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
    return sizing_at(field->sizing, point, largest) * field->scale / geometry->refine / MM;
}

static bool build_parts(Cad *cad, const Geometry *geometry, GArray *parts, Error *error) {
    bool is_mesh = false;
    if (geometry->imported && !import_file(cad, geometry->imported->path, &is_mesh, error))
        return false;
    if (geometry->imported) import_place(cad, geometry->imported);
    else insert_build(cad, geometry);
    if (!cad_check(cad, "build the insert", error)) return false;
    g_auto(Shapes) solids = {0};
    gmshModelOccGetEntities(&solids.item, &solids.size, 3, cad_status(cad));
    for (size_t i = 0; i < solids.size; i += 2)
        g_array_append_vals(parts, &(Part){solids.item[i + 1], BODY_INSERT}, 1);
    g_autoptr(GArray) patches = imprint_zones(cad, geometry);
    if (!cad_check(cad, "draw the zones", error)) return false;
    if (geometry->holder.present) holder_build(cad, geometry, parts);
    imprint_join(cad, parts, patches);
    gmshModelOccSynchronize(cad_status(cad));
    return cad_check(cad, "join the parts and zones", error);
}

static bool raw_mesh_solids(Cad *cad, SizeField *field, Attempt attempt, RawMesh *raw,
                            Error *error) {
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(Part));
    if (!build_parts(cad, field->geometry, parts, error)) return false;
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

static bool raw_mesh_file(Cad *cad, const ImportedGeometry *imported, RawMesh *raw, Error *error) {
    bool is_mesh = false;
    if (!import_file(cad, imported->path, &is_mesh, error) || !raw_mesh_from_file(cad, raw, error))
        return false;
    for (int i = 0; i < raw->vertex_count; i++)
        imported_place(imported, raw->vertices[i], raw->vertices[i]);
    return true;
}

static bool make_raw_mesh(const Geometry *geometry, const Sizing *sizing, Attempt attempt,
                          RawMesh *raw, Error *error) {
    SizeField field = {geometry, sizing, 1, attempt.scale, {cell_size, &field}};
    g_auto(Cad) cad = cad_open();
    if (geometry->imported && geometry->imported->is_mesh)
        return raw_mesh_file(&cad, geometry->imported, raw, error);
    return raw_mesh_solids(&cad, &field, attempt, raw, error);
}

Mesh *mesh_generate(const Geometry *geometry, const Sizing *sizing, Error *error) {
    static const Attempt attempts[] = {{FRONTAL, 1}, {FRONTAL, 0.93}, {MESH_ADAPT, 0.8}};
    Mesh *mesh = NULL;
    for (size_t i = 0; !mesh && i < G_N_ELEMENTS(attempts); i++) {
        g_auto(RawMesh) raw = {0};
        if (make_raw_mesh(geometry, sizing, attempts[i], &raw, error))
            mesh = mesh_build(&raw, geometry, error);
    }
    return mesh;
}

#include "mesh/gmsh/import.h"

#include <stdlib.h>
#include <string.h>

#include "base/sets.h"
#include "base/vector.h"

static Shapes entities(Cad *cad, int dimension) {
    Shapes found = {0};
    gmshModelOccGetEntities(&found.item, &found.size, dimension, cad_status(cad));
    return found;
}

static void load_shapes(Cad *cad, const GeometryFile *file, double scale, bool sew) {
    static const char *const names[] = {
        [FORMAT_STEP] = "step", [FORMAT_IGES] = "iges", [FORMAT_BREP] = "brep"};
    g_auto(Shapes) shapes = {0};
    /* It is a setting of the STEP reader; IGES comes in mm without it. */
    gmshOptionSetString("Geometry.OCCTargetUnit", file->format == FORMAT_STEP ? "MM" : "",
                        cad_status(cad));
    cad_option(cad, "Geometry.OCCScaling", scale);
    cad_option(cad, "Geometry.OCCSewFaces", sew);
    cad_option(cad, "Geometry.Tolerance", sew ? 1e-3 : 1e-8);
    gmshModelOccImportShapes(file->path, &shapes.item, &shapes.size, 1, names[file->format],
                             cad_status(cad));
    cad_option(cad, "Geometry.OCCScaling", 1);
    cad_option(cad, "Geometry.OCCSewFaces", 0);
    cad_option(cad, "Geometry.Tolerance", 1e-8);
}

/* Joins the faces that share a curve. Returns how many curves have a face on one side only. */
static int join_faces(Cad *cad, const Shapes *faces, int *shells) {
    g_autoptr(GHashTable) open = g_hash_table_new(NULL, NULL); /* a curve to its face + 1 */
    for (size_t f = 0; f < faces->size / 2; f++) {
        g_auto(Shapes) curves = {0};
        gmshModelGetBoundary(faces->item + 2 * f, 2, &curves.item, &curves.size, 0, 0, 0,
                             cad_status(cad));
        for (size_t c = 1; c < curves.size; c += 2) {
            void *curve = GINT_TO_POINTER(abs(curves.item[c]));
            int other = GPOINTER_TO_INT(g_hash_table_lookup(open, curve));
            double length = 0;
            gmshModelOccGetMass(1, abs(curves.item[c]), &length, cad_status(cad));
            if (other) sets_unite(shells, (int)f, other - 1);
            if (other || length < 1e-3) g_hash_table_remove(open, curve);
            else g_hash_table_insert(open, curve, GSIZE_TO_POINTER(f + 1));
        }
    }
    return (int)g_hash_table_size(open);
}

static bool close_shells(Cad *cad, const char *path, Error *error) {
    gmshModelOccSynchronize(cad_status(cad));
    g_auto(Shapes) faces = entities(cad, 2);
    int count = (int)faces.size / 2;
    g_autofree int *shells = sets_create(count), *tags = g_new(int, count + 1);
    int open = join_faces(cad, &faces, shells);
    if (open)
        return error_input(error,
                           "%s holds no solid, only faces that leave %d edges open; export it as a "
                           "solid",
                           path, open);
    for (int root = 0; root < count; root++) {
        size_t size = 0;
        for (int f = 0; f < count; f++)
            if (sets_root(shells, f) == root) tags[size++] = faces.item[2 * f + 1];
        if (!size) continue;
        int shell = gmshModelOccAddSurfaceLoop(tags, size, -1, 0, cad_status(cad));
        gmshModelOccAddVolume(&shell, 1, -1, cad_status(cad));
    }
    return true;
}

static bool load_solids(Cad *cad, const char *path, const GeometryFile *file, double scale,
                        Error *error) {
    load_shapes(cad, file, scale, false);
    g_auto(Shapes) solids = entities(cad, 3), faces = entities(cad, 2);
    if (solids.size || !faces.size) return true;
    gmshClear(cad_status(cad));
    load_shapes(cad, file, scale, true);
    return close_shells(cad, path, error);
}

bool import_file(Cad *cad, const char *path, const GeometryFile *file, double scale, Error *error) {
    if (file->format == FORMAT_MESH) gmshMerge(file->path, cad_status(cad));
    else if (!load_solids(cad, path, file, scale, error)) return false;
    g_autofree char *task = g_strconcat("read ", path, NULL);
    if (cad_check(cad, task, error)) return true;
    error->status = STATUS_BAD_INPUT;
    return false;
}

static void turn(Cad *cad, Shapes *solids, const double axis[3], double angle) {
    if (fabs(angle) > 1e-12)
        gmshModelOccRotate(solids->item, solids->size, 0, 0, 0, axis[0], axis[1], axis[2], angle,
                           cad_status(cad));
}

static void keep_bodies(Cad *cad, const Roles *roles, const uint8_t *grades, GArray *parts) {
    g_auto(Shapes) solids = entities(cad, 3);
    cad->failed |= (int)solids.size != 2 * roles->count;
    for (int i = 0; !cad->failed && i < roles->count; i++) {
        Part part = {solids.item[2 * i + 1], roles->body[i], grades ? grades[i] : 0};
        if (part.body != BODY_NONE) g_array_append_val(parts, part);
        else gmshModelOccRemove((int[]){3, part.tag}, 2, 1, cad_status(cad));
    }
}

void import_place(Cad *cad, const ImportedGeometry *imported, const uint8_t *grades,
                  GArray *parts) {
    keep_bodies(cad, &imported->roles, grades, parts);
    g_auto(Shapes) solids = entities(cad, 3);
    const double *origin = imported->origin, *x = imported->axis[0], *z = imported->axis[2];
    gmshModelOccTranslate(solids.item, solids.size, -origin[0] / MM, -origin[1] / MM,
                          -origin[2] / MM, cad_status(cad));
    /* Euler angles: swing the rake normal over the x axis, tip it upright, then align the edge. */
    double swing = atan2(z[1], z[0]), tip = atan2(hypot(z[0], z[1]), z[2]), y[3];
    double outward = x[0] * cos(swing) + x[1] * sin(swing),
           sideways = x[1] * cos(swing) - x[0] * sin(swing);
    turn(cad, &solids, (double[]){0, 0, 1}, -swing);
    turn(cad, &solids, (double[]){0, 1, 0}, -tip);
    turn(cad, &solids, (double[]){0, 0, 1}, -atan2(sideways, outward * cos(tip) - x[2] * sin(tip)));
    cross3(z, x, y);
    cad->flip = dot3(y, imported->axis[1]) > 0 ? 1 : -1;
}

char *import_group_name(Cad *cad, const int group[2]) {
    char *read = NULL;
    gmshModelGetPhysicalName(group[0], group[1], &read, cad_status(cad));
    char *name =
        g_strcanon(g_strdup(read ? read : ""), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-", '_');
    gmshFree(read);
    return name;
}

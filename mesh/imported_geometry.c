#include "mesh/imported_geometry.h"

#include "base/vector.h"

void imported_destroy(ImportedGeometry *imported) {
    if (!imported) return;
    for (guint i = 0; i < imported->groups->len; i++) {
        g_free((char *)g_array_index(imported->groups, Zone, i).name);
        g_free(g_array_index(imported->groups, Zone, i).points);
    }
    g_array_unref(imported->groups);
    g_free(imported->key);
    g_free(imported->path);
    g_free(imported->notes);
    g_free(imported);
}

void imported_place(const ImportedGeometry *imported, const double read[3], double point[3]) {
    double offset[3];
    for (int i = 0; i < 3; i++) offset[i] = read[i] * imported->unit - imported->origin[i];
    for (int i = 0; i < 3; i++) point[i] = dot3(offset, imported->axis[i]);
}

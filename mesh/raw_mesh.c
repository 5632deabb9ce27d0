#include "mesh/raw_mesh.h"

void raw_mesh_clear(RawMesh *raw) {
    g_free(raw->vertices);
    g_clear_pointer(&raw->cells, g_array_unref);
    g_clear_pointer(&raw->triangles, g_array_unref);
    g_clear_pointer(&raw->bends, g_array_unref);
    g_clear_pointer(&raw->groups, g_ptr_array_unref);
    g_clear_pointer(&raw->pieces, g_ptr_array_unref);
}

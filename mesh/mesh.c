#include "mesh/mesh.h"

#include <string.h>

Mesh *mesh_allocate(int node_count, int tet_count, int facet_count) {
    Mesh *mesh = g_new(Mesh, 1);
    *mesh = (Mesh){node_count,
                   tet_count,
                   facet_count,
                   g_malloc0_n((size_t)node_count, sizeof *mesh->x),
                   g_new0(Tet, tet_count),
                   g_new0(Facet, facet_count)};
    return mesh;
}

void mesh_destroy(Mesh *mesh) {
    if (!mesh) return;
    g_free(mesh->x);
    g_free(mesh->tets);
    g_free(mesh->facets);
    g_free(mesh);
}

void mesh_gather(const Mesh *mesh, const int *nodes, int count, double (*x)[3]) {
    for (int i = 0; i < count; i++) memcpy(x[i], mesh->x[nodes[i]], sizeof *x);
}

double facet_centre(const Mesh *mesh, const Facet *facet, double centre[3], double normal[3]) {
    static const double middle[2] = {1.0 / 3, 1.0 / 3};
    double x[TRIANGLE_NODES][3];
    mesh_gather(mesh, facet->node, TRIANGLE_NODES, x);
    triangle_point(x, middle, centre);
    return triangle_normal(x, middle, normal) / 2;
}

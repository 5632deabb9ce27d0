#include "mesh/mesh.h"

#include <string.h>

Mesh *mesh_allocate(Mesh sizes) {
    Mesh *mesh = g_memdup2(&sizes, sizeof sizes);
    mesh->x = g_malloc0_n((size_t)sizes.node_count, sizeof *mesh->x);
    mesh->tets = g_new0(Tet, sizes.tet_count);
    mesh->facets = g_new0(Facet, sizes.facet_count);
    mesh->joints = g_new0(Joint, sizes.joint_count);
    return mesh;
}

void mesh_destroy(Mesh *mesh) {
    if (!mesh) return;
    g_free(mesh->x);
    g_free(mesh->tets);
    g_free(mesh->facets);
    g_free(mesh->joints);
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

int joint_points(const Mesh *mesh, const Joint *joint, JointPoint points[JOINT_POINTS]) {
    double x[TRIANGLE_NODES][3], normal[3];
    mesh_gather(mesh, mesh->facets[joint->facet[0]].node, TRIANGLE_NODES, x);
    int count = 0;
    for (int last = 2; last < joint->count; last++)
        for (int p = 0; p < 6; p++, count++)
            for (int side = 0; side < 2; side++) {
                const double *a = joint->at[side][0], *b = joint->at[side][last - 1],
                             *c = joint->at[side][last], *rule = triangle_rule_6[p];
                double ab[2] = {b[0] - a[0], b[1] - a[1]}, ac[2] = {c[0] - a[0], c[1] - a[1]};
                double at[2] = {a[0] + rule[0] * ab[0] + rule[1] * ac[0],
                                a[1] + rule[0] * ab[1] + rule[1] * ac[1]};
                triangle_shape(at, points[count].shape[side]);
                if (side) continue;
                points[count].area =
                    fabs(cross2(ab, ac)) * rule[2] * triangle_normal(x, at, normal);
            }
    return count;
}

double joint_area(const Mesh *mesh, const Joint *joint) {
    JointPoint points[JOINT_POINTS];
    double area = 0;
    for (int p = joint_points(mesh, joint, points); p-- > 0;) area += points[p].area;
    return area;
}

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "mesh/build.h"

typedef struct {
    double key;
    int index;
} Ranked;

static int by_key(const void *first, const void *second) {
    const Ranked *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->index - b->index;
}

/* Each sort serves two halvings. */
static void bisect(const Mesh *mesh, Ranked *nodes, int count) {
    if (count <= 32) return;
    int longest = 0;
    double spread[3];
    for (int axis = 0; axis < 3; axis++) {
        double sum = 0, squares = 0;
        for (int i = 0; i < count; i++) {
            sum += mesh->x[nodes[i].index][axis];
            squares += square(mesh->x[nodes[i].index][axis]);
        }
        spread[axis] = squares - square(sum) / count;
        if (spread[axis] > spread[longest]) longest = axis;
    }
    for (int i = 0; i < count; i++) nodes[i].key = mesh->x[nodes[i].index][longest];
    qsort(nodes, (size_t)count, sizeof *nodes, by_key);
    for (int part = 0, size = count / 4; part < 4; part++)
        bisect(mesh, nodes + (size_t)part * (size_t)size, part < 3 ? size : count - 3 * size);
}

static int by_first_node(const void *first, const void *second) {
    const int *a = first, *b = second;
    int i = 0;
    while (i < 3 && a[i] == b[i]) i++;
    return a[i] - b[i];
}

static void sort_facets(Mesh *mesh) {
    typedef struct {
        Facet facet;
        int before;
    } Numbered;
    g_autofree Numbered *sorted = g_new(Numbered, mesh->facet_count);
    g_autofree int *number = g_new(int, mesh->facet_count);
    for (int f = 0; f < mesh->facet_count; f++) sorted[f] = (Numbered){mesh->facets[f], f};
    qsort(sorted, (size_t)mesh->facet_count, sizeof *sorted, by_first_node);
    for (int f = 0; f < mesh->facet_count; f++) {
        mesh->facets[f] = sorted[f].facet;
        number[sorted[f].before] = f;
    }
    for (int j = 0; j < mesh->joint_count; j++)
        for (int side = 0; side < 2; side++)
            mesh->joints[j].facet[side] = number[mesh->joints[j].facet[side]];
}

void mesh_order(Mesh *mesh) {
    g_autofree Ranked *nodes = g_new0(Ranked, mesh->node_count);
    g_autofree int *number = g_new(int, mesh->node_count);
    for (int i = 0; i < mesh->node_count; i++) nodes[i].index = i;
    bisect(mesh, nodes, mesh->node_count);
    double(*x)[3] = g_malloc_n((size_t)mesh->node_count, sizeof *x);
    for (int i = 0; i < mesh->node_count; i++) {
        number[nodes[i].index] = i;
        memcpy(x[i], mesh->x[nodes[i].index], sizeof *x);
    }
    g_free(mesh->x);
    mesh->x = x;
    for (Tet *tet = mesh->tets; tet < mesh->tets + mesh->tet_count; tet++)
        for (int i = 0; i < TET_NODES; i++) tet->node[i] = number[tet->node[i]];
    for (Facet *facet = mesh->facets; facet < mesh->facets + mesh->facet_count; facet++)
        for (int i = 0; i < TRIANGLE_NODES; i++) facet->node[i] = number[facet->node[i]];
    qsort(mesh->tets, (size_t)mesh->tet_count, sizeof *mesh->tets, by_first_node);
    sort_facets(mesh);
}

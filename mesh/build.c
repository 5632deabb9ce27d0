#include "mesh/build.h"

#include <string.h>

#include "base/vector.h"
#include "mesh/tuples.h"

/* The faces of a tetrahedron as triangles, anticlockwise seen from outside. */
static const int tet_faces[4][TRIANGLE_NODES] = {
    {0, 2, 1, 6, 5, 4}, {0, 1, 3, 4, 8, 7}, {1, 2, 3, 5, 9, 8}, {2, 0, 3, 6, 7, 9}};

/* Each body has nodes of its own, and so has the insert behind a brazed tip. */
enum { BEHIND_TIP = BODIES, NODE_SETS };

typedef struct {
    const RawMesh *raw;
    Tip tip;
    Tuples bends;     /* a raw edge to its raw mid-side node */
    Tuples triangles; /* a raw mesh face to its triangle */
    Tuples middles;   /* a mesh edge to its mid-side node */
    int *copies;      /* for each raw vertex and set of nodes, the mesh node + 1 */
    GArray *x;
    GArray *raw_vertex; /* for each mesh node, its raw vertex or -1 */
} Builder;

static void builder_clear(Builder *builder) {
    tuples_clear(&builder->bends);
    tuples_clear(&builder->triangles);
    tuples_clear(&builder->middles);
    g_free(builder->copies);
    g_array_unref(builder->x);
    g_array_unref(builder->raw_vertex);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Builder, builder_clear)

static Builder builder_start(const RawMesh *raw, Tip tip) {
    int count = raw->vertex_count;
    Builder builder = {raw,
                       tip,
                       tuples_create(count),
                       tuples_create(count),
                       tuples_create(BODIES * count),
                       g_new0(int, (size_t)NODE_SETS *(size_t)count),
                       g_array_new(FALSE, FALSE, 3 * sizeof(double)),
                       g_array_new(FALSE, FALSE, sizeof(int))};
    for (guint i = 0; i < raw->triangles->len; i++) {
        const int *node = g_array_index(raw->triangles, RawTriangle, i).node;
        *tuples_at(&builder.triangles, node[0], node[1], node[2]) = (int)i;
        for (int j = 0; j < 3 && node[3] >= 0; j++)
            *tuples_at(&builder.bends, node[j], node[(j + 1) % 3], G_MAXINT) = node[3 + j];
    }
    for (guint i = 0; raw->bends && i < raw->bends->len; i++) {
        const int *bend = (int *)(void *)raw->bends->data + 3 * i;
        *tuples_at(&builder.bends, bend[0], bend[1], G_MAXINT) = bend[2];
    }
    return builder;
}

static int add_node(Builder *builder, const double x[3], int vertex) {
    g_array_append_vals(builder->x, x, 1);
    g_array_append_val(builder->raw_vertex, vertex);
    return (int)builder->x->len - 1;
}

static int raw_vertex(const Builder *builder, int node) {
    return g_array_index(builder->raw_vertex, int, node);
}

static int node_set(const Tet *tet) {
    return tet->behind_tip ? BEHIND_TIP : tet->body;
}

static void add_vertices(Builder *builder, const RawCell *cell, Tet *tet) {
    double(*x)[3] = builder->raw->vertices, edge[3][3], dual[3][3];
    for (int i = 0; i < 3; i++) subtract3(x[cell->vertex[i + 1]], x[cell->vertex[0]], edge[i]);
    bool inverted = dual_basis3(edge, dual) < 0;
    tet->body = (uint8_t)cell->body;
    tet->grade = (uint8_t)cell->grade;
    tet->behind_tip = builder->tip.behind >> cell->grade & 1;
    for (int i = 0; i < 4; i++) {
        int vertex = cell->vertex[inverted && i < 2 ? 1 - i : i];
        int *copy = &builder->copies[NODE_SETS * vertex + node_set(tet)];
        if (!*copy) *copy = add_node(builder, x[vertex], vertex) + 1;
        tet->node[i] = *copy - 1;
    }
}

static void add_middles(Builder *builder, Tet *tet) {
    double(*x)[3] = builder->raw->vertices;
    for (int i = 0; i < 6; i++) {
        int from = tet->node[element_edges[i][0]], to = tet->node[element_edges[i][1]];
        int *middle = tuples_at(&builder->middles, from, to, G_MAXINT);
        if (*middle < 0) {
            int a = raw_vertex(builder, from), b = raw_vertex(builder, to),
                bend = tuples_find(&builder->bends, a, b, G_MAXINT);
            double straight[3] = {(x[a][0] + x[b][0]) / 2, (x[a][1] + x[b][1]) / 2,
                                  (x[a][2] + x[b][2]) / 2},
                   chord[3], shift[3] = {0};
            if (bend >= 0) subtract3(x[bend], straight, shift);
            /* A straight edge stays evenly divided, however its surface is parametrised. */
            subtract3(x[b], x[a], chord);
            double length = normalize3(chord), across[3];
            cross3(shift, chord, across);
            if (norm3(across) > 1e-6 * length) add_scaled3(straight, 1, shift);
            *middle = add_node(builder, straight, -1);
        }
        tet->node[4 + i] = *middle;
    }
}

static Facet facet_of(const Tet *tet, int side) {
    Facet facet = {.body = (int8_t)tet->body,
                   .touches = -1,
                   .grade = tet->grade,
                   .behind_tip = tet->behind_tip};
    for (int i = 0; i < TRIANGLE_NODES; i++) facet.node[i] = tet->node[tet_faces[side][i]];
    return facet;
}

/* Of two facets that stand on the same raw vertices. */
static Joint whole_joint(const Builder *builder, const GArray *facets, int first, int second) {
    Joint joint = {{first, second}, 3, {{{0}}}};
    const Facet *facet = (const Facet *)(void *)facets->data;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            if (raw_vertex(builder, facet[first].node[i]) !=
                raw_vertex(builder, facet[second].node[j]))
                continue;
            memcpy(joint.at[0][i], triangle_nodes[i], sizeof joint.at[0][i]);
            memcpy(joint.at[1][i], triangle_nodes[j], sizeof joint.at[1][i]);
        }
    return joint;
}

/* A face is a facet unless the cell behind it shares its nodes. */
static GArray *find_facets(const Builder *builder, const Tet *tets, int count, GArray *joints) {
    g_auto(Tuples) faces = tuples_create(builder->raw->vertex_count);
    g_autofree int *behind = g_new(int, 4 * (size_t)count); /* the same face of another cell */
    g_autofree int *number = g_new(int, 4 * (size_t)count); /* its facet */
    for (int i = 0; i < 4 * count; i++) {
        const int *node = tets[i / 4].node, *side = tet_faces[i % 4];
        int *other =
            tuples_at(&faces, raw_vertex(builder, node[side[0]]),
                      raw_vertex(builder, node[side[1]]), raw_vertex(builder, node[side[2]]));
        behind[i] = *other;
        if (*other >= 0) behind[*other] = i;
        *other = i;
    }
    GArray *facets = g_array_new(FALSE, FALSE, sizeof(Facet));
    for (int i = 0; i < 4 * count; i++) {
        Facet facet = facet_of(&tets[i / 4], i % 4);
        if (behind[i] >= 0) facet.touches = (int8_t)tets[behind[i] / 4].body;
        bool inner = behind[i] >= 0 && node_set(&tets[behind[i] / 4]) == node_set(&tets[i / 4]);
        number[i] = inner ? -1 : (int)facets->len;
        if (number[i] < 0) continue;
        g_array_append_val(facets, facet);
        if (behind[i] < 0 || behind[i] > i || number[behind[i]] < 0) continue;
        Joint joint = whole_joint(builder, facets, number[behind[i]], number[i]);
        g_array_append_val(joints, joint);
    }
    return facets;
}

Mesh *mesh_build(const RawMesh *raw, const Geometry *geometry, Error *error) {
    g_auto(Builder) builder = builder_start(raw, geometry->tip);
    g_autoptr(Mesh) mesh = mesh_allocate((Mesh){.tet_count = (int)raw->cells->len});
    for (int i = 0; i < mesh->tet_count; i++)
        add_vertices(&builder, &g_array_index(raw->cells, RawCell, i), &mesh->tets[i]);
    for (int i = 0; i < mesh->tet_count; i++) add_middles(&builder, &mesh->tets[i]);
    g_autoptr(GArray) joints = g_array_new(FALSE, FALSE, sizeof(Joint));
    GArray *facets = find_facets(&builder, mesh->tets, mesh->tet_count, joints);
    mesh->facet_count = (int)facets->len;
    mesh->facets = (void *)g_array_free(facets, FALSE);
    mesh->node_count = (int)builder.x->len;
    mesh->x = g_array_steal(builder.x, NULL);

    g_autofree int *source = g_new(int, mesh->facet_count);
    for (int i = 0; i < mesh->facet_count; i++) {
        const int *node = mesh->facets[i].node;
        source[i] = tuples_find(&builder.triangles, raw_vertex(&builder, node[0]),
                                raw_vertex(&builder, node[1]), raw_vertex(&builder, node[2]));
    }
    if (geometry->imported) mesh_tie(mesh, raw, source, joints);
    mesh->joint_count = (int)joints->len;
    mesh->joints = g_array_steal(joints, NULL);
    mesh_label(mesh, raw, source, geometry);
    if (!mesh_untangle(mesh, error)) return NULL;
    mesh_order(mesh);
    return g_steal_pointer(&mesh);
}

#include "mesh/parted.h"

#include <string.h>

/* One place at which an unknown of the whole stands. */
typedef struct {
    double x[3]; /* m */
    int next;    /* its next place, or -1 */
    int number;  /* as an unknown here */
} UnknownPlace;

typedef struct {
    GArray *places;
    int *first; /* for each unknown of the whole, or -1 */
} Places;

static int place_of(Places *places, int unknown, const double x[3]) {
    for (int i = places->first[unknown]; i >= 0;
         i = g_array_index(places->places, UnknownPlace, i).next)
        if (distance3(g_array_index(places->places, UnknownPlace, i).x, x) < 1e-6 * MICRON)
            return i;
    UnknownPlace place = {{x[0], x[1], x[2]}, places->first[unknown], -1};
    g_array_append_val(places->places, place);
    return places->first[unknown] = (int)places->places->len - 1;
}

static void keep_insert(const Coated *whole, Parted *parted) {
    const Mesh *from = whole->mesh;
    Mesh *mesh = &parted->mesh;
    *mesh = (Mesh){.node_count = from->node_count,
                   .facet_count = from->facet_count,
                   .x = from->x,
                   .facets = from->facets,
                   .tets = g_new(Tet, from->tet_count),
                   .joints = g_new(Joint, from->joint_count + 1)};
    parted->cell_in_whole = g_new(int, whole->cell_count);
    for (int t = 0; t < from->tet_count; t++) {
        if (from->tets[t].body != BODY_INSERT) continue;
        parted->cell_in_whole[mesh->tet_count] = t;
        mesh->tets[mesh->tet_count++] = from->tets[t];
    }
    for (int p = 0; p < whole->prism_count; p++)
        parted->cell_in_whole[mesh->tet_count + p] = from->tet_count + p;

    for (const Joint *joint = from->joints; joint < from->joints + from->joint_count; joint++)
        if (from->facets[joint->facet[0]].body == BODY_INSERT &&
            from->facets[joint->facet[1]].body == BODY_INSERT)
            mesh->joints[mesh->joint_count++] = *joint;
}

/* The mean normal of facets that meet smoothly at a node. */
typedef struct {
    double sum[3];
    int next; /* the node's next, or -1 */
} Slope;

static int join_slope(GArray *slopes, int *first, const double normal[3]) {
    const double sharp = 15 * DEGREE;
    int found = *first;
    for (; found >= 0; found = g_array_index(slopes, Slope, found).next) {
        const double *sum = g_array_index(slopes, Slope, found).sum;
        if (dot3(sum, normal) > cos(sharp) * norm3(sum)) break;
    }
    if (found < 0) {
        g_array_append_vals(slopes, &(Slope){{0}, *first}, 1);
        found = *first = (int)slopes->len - 1;
    }
    add_scaled3(g_array_index(slopes, Slope, found).sum, 1, normal);
    return found;
}

/* Gives each node of each coated facet its index in `slopes`. The caller frees the list. */
static int *find_slopes(const Coated *coated, GArray *slopes) {
    const Mesh *mesh = coated->mesh;
    g_autofree int *first = g_new(int, mesh->node_count);
    memset(first, 0xFF, (size_t)mesh->node_count * sizeof *first);
    int *index = g_new0(int, TRIANGLE_NODES * mesh->facet_count);
    for (int p = 0; p < coated->prism_count; p++) {
        int facet = coated->prisms[p].facet;
        if (p && facet == coated->prisms[p - 1].facet) continue;
        double x[TRIANGLE_NODES][3], normal[3];
        mesh_gather(mesh, mesh->facets[facet].node, TRIANGLE_NODES, x);
        for (int i = 0; i < TRIANGLE_NODES; i++) {
            triangle_normal(x, triangle_nodes[i], normal);
            index[TRIANGLE_NODES * facet + i] =
                join_slope(slopes, &first[mesh->facets[facet].node[i]], normal);
        }
    }
    for (guint s = 0; s < slopes->len; s++) normalize3(g_array_index(slopes, Slope, s).sum);
    return index;
}

/* A skin is part of the substrate, and stays as it was. So does a stack that would fold. */
static void stand_square(const Coated *whole, Coated *coated) {
    const Mesh *mesh = coated->mesh;
    g_autoptr(GArray) slopes = g_array_new(FALSE, FALSE, sizeof(Slope));
    g_autofree int *index = find_slopes(coated, slopes);
    for (int first = 0, end = 0; first < coated->prism_count; first = end) {
        int facet = coated->prisms[first].facet;
        double level[TRIANGLE_NODES] = {0};
        bool folds = false;
        for (; end < coated->prism_count && coated->prisms[end].facet == facet; end++) {
            Prism *prism = &coated->prisms[end];
            if (prism->layer == SKIN) continue;
            for (int i = 0; i < 3 * TRIANGLE_NODES; i++) {
                double up =
                    g_array_index(slopes, Slope, index[TRIANGLE_NODES * facet + i / 3]).sum[i % 3];
                prism->bottom[i / 3][i % 3] =
                    mesh->x[mesh->facets[facet].node[i / 3]][i % 3] + level[i / 3] * up;
                prism->height[i / 3][i % 3] = prism->thickness[i / 3] * up;
            }
            for (int i = 0; i < TRIANGLE_NODES; i++) level[i] += prism->thickness[i];
            Cell cell;
            coated_cell(coated, mesh->tet_count + end, &cell);
            folds |= element_distortion(element_rule(RULE_PRISM_NODES), cell.x) < 0.01 ||
                     element_distortion(element_rule(RULE_PRISM), cell.x) < 0.01;
        }
        if (folds)
            memcpy(coated->prisms + first, whole->prisms + first,
                   (size_t)(end - first) * sizeof(Prism));
    }
}

/* Leaves a place, and not yet an unknown, at each node of the prisms and on top of each facet. */
static void find_places(const Coated *whole, Parted *parted, Places *places) {
    const Mesh *mesh = &parted->mesh;
    Coated *coated = &parted->coated;
    for (const Tet *tet = mesh->tets; tet < mesh->tets + mesh->tet_count; tet++)
        for (int i = 0; i < TET_NODES; i++)
            place_of(places, whole->column[tet->node[i]], whole->core[tet->node[i]]);
    for (int f = 0; f < mesh->facet_count; f++)
        for (int i = 0; i < TRIANGLE_NODES; i++)
            coated->outer[f][i] = places->first[whole->column[mesh->facets[f].node[i]]];

    for (int p = 0; p < coated->prism_count; p++) {
        Prism *prism = &coated->prisms[p];
        int *top = coated->outer[prism->facet];
        Cell cell;
        coated_cell(coated, mesh->tet_count + p, &cell);
        for (int i = 0; i < PRISM_NODES; i++)
            prism->unknown[i] =
                i < TRIANGLE_NODES ? top[i] : place_of(places, cell.unknown[i], cell.x[i]);
        memcpy(top, prism->unknown + PRISM_NODES - TRIANGLE_NODES, sizeof *coated->outer);
    }
}

static void number_places(const Coated *whole, Parted *parted, const Places *places) {
    Coated *coated = &parted->coated;
    UnknownPlace *place = (UnknownPlace *)(void *)places->places->data;
    coated->x = g_malloc_n(places->places->len, sizeof *coated->x);
    parted->unknown_in_whole = g_new(int, places->places->len);
    for (int n = 0; n < parted->mesh.node_count; n++) {
        for (int u = whole->column[n]; u < whole->column[n + 1]; u++)
            for (int i = places->first[u]; i >= 0; i = place[i].next) {
                place[i].number = coated->unknown_count++;
                parted->unknown_in_whole[place[i].number] = u;
                memcpy(coated->x[place[i].number], place[i].x, sizeof *coated->x);
            }
        coated->column[n + 1] = coated->unknown_count;
    }

    for (Prism *prism = coated->prisms; prism < coated->prisms + coated->prism_count; prism++)
        for (int i = 0; i < PRISM_NODES; i++) prism->unknown[i] = place[prism->unknown[i]].number;
    for (int f = 0; f < parted->mesh.facet_count; f++)
        for (int i = 0; i < TRIANGLE_NODES && coated->outer[f][i] >= 0; i++)
            coated->outer[f][i] = place[coated->outer[f][i]].number;
}

Parted *parted_create(const Coated *whole) {
    Parted *parted = g_new0(Parted, 1);
    const Mesh *mesh = &parted->mesh;
    keep_insert(whole, parted);
    parted->coated = (Coated){
        .mesh = mesh,
        .layer_count = whole->layer_count,
        .ply_count = whole->ply_count,
        .slices = g_memdup2(whole->slices,
                            (size_t)(whole->ply_count - FIRST_SLICE + 1) * sizeof(LayerSlice)),
        .core = g_memdup2(whole->core, (size_t)mesh->node_count * sizeof *whole->core),
        .prism_count = whole->prism_count,
        .cell_count = mesh->tet_count + whole->prism_count,
        .column = g_new0(int, mesh->node_count + 1),
        .outer = g_malloc_n((size_t)mesh->facet_count, sizeof *whole->outer),
        .prisms = g_memdup2(whole->prisms, (size_t)(whole->prism_count + 1) * sizeof(Prism))};
    stand_square(whole, &parted->coated);

    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(UnknownPlace));
    g_autofree int *first = g_new(int, whole->unknown_count);
    memset(first, 0xFF, (size_t)whole->unknown_count * sizeof *first);
    find_places(whole, parted, &(Places){list, first});
    number_places(whole, parted, &(Places){list, first});
    return parted;
}

void parted_destroy(Parted *parted) {
    if (!parted) return;
    g_free(parted->mesh.tets);
    g_free(parted->mesh.joints);
    g_free(parted->coated.column);
    g_free(parted->coated.outer);
    g_free(parted->coated.x);
    g_free(parted->coated.slices);
    g_free(parted->coated.core);
    g_free(parted->coated.prisms);
    g_free(parted->unknown_in_whole);
    g_free(parted->cell_in_whole);
    g_free(parted);
}

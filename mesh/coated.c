#include "mesh/coated.h"

#include <string.h>

#include "base/vector.h"
#include "mesh/offset.h"

RegionName region_name(int region) {
    RegionName name;
    if (region >= FIRST_LAYER)
        g_snprintf(name.text, sizeof name.text, "layer_%d", region - FIRST_LAYER + 1);
    else
        g_strlcpy(name.text, region == BODY_INSERT ? "substrate" : body_names[region],
                  sizeof name.text);
    return name;
}

static bool *covered_facets(const Mesh *mesh, const Layer *layer) {
    bool *covered = g_new(bool, mesh->facet_count);
    for (int f = 0; f < mesh->facet_count; f++)
        covered[f] = mesh->facets[f].touches < 0 &&
                     layer_covers(layer, mesh->facets[f].face, mesh->facets[f].zones);
    return covered;
}

/* Adds a layer's unknowns to the height of each column under it, and its slices to each stack. */
static void add_heights(const Mesh *mesh, const Layer *layer, int *heights, int *stacks) {
    g_autofree bool *covered = covered_facets(mesh, layer), *under = g_new0(bool, mesh->node_count);
    for (int f = 0; f < mesh->facet_count; f++) {
        for (int i = 0; covered[f] && i < TRIANGLE_NODES; i++)
            under[mesh->facets[f].node[i]] = true;
        if (stacks && covered[f]) stacks[f] += layer->slices;
    }
    for (int n = 0; n < mesh->node_count; n++) heights[n] += under[n] ? 2 * layer->slices : 0;
}

double coated_unknowns(const Mesh *mesh, const Layer *layers, int count) {
    g_autofree int *heights = g_new0(int, mesh->node_count);
    double sum = mesh->node_count;
    for (int j = 0; j < count; j++) add_heights(mesh, &layers[j], heights, NULL);
    for (int n = 0; n < mesh->node_count; n++) sum += heights[n];
    return sum;
}

static void prism_points(const Prism *prism, double x[PRISM_NODES][3]) {
    for (int i = 0; i < PRISM_NODES; i++) {
        int level = i / TRIANGLE_NODES;
        memcpy(x[i], prism->bottom[i % TRIANGLE_NODES], sizeof *x);
        add_scaled3(x[i], level / 2.0, prism->height[i % TRIANGLE_NODES]);
    }
}

/* The state while layers are laid one by one. */
typedef struct {
    Coated *coated;
    int *used; /* for each node, the unknowns of its column so far */
    int *next; /* for each facet, its next prism */
    const Layer *layers;
    const LayerThickness *varying;
} Laying;

/* The height (m) of one of a layer's slices at each node of a facet. */
static void find_slice(const Laying *laying, int index, const Facet *facet,
                       double slice[TRIANGLE_NODES]) {
    const double skin = 0.03; /* of the layer; a prism that tapers more counts as folded */
    const Layer *layer = &laying->layers[index];
    const LayerThickness *varying = laying->varying;
    for (int i = 0; i < 3; i++) {
        double thickness = layer->thickness;
        if (varying)
            thickness = varying->at(varying->context, index, facet,
                                    laying->coated->mesh->x[facet->node[i]]);
        slice[i] = MAX(thickness, skin * layer->thickness) / layer->slices;
    }
    for (int i = 0; i < 3; i++) slice[3 + i] = (slice[i] + slice[(i + 1) % 3]) / 2;
}

static void lay(Laying *laying, int index) {
    const Layer *layer = &laying->layers[index];
    Coated *coated = laying->coated;
    const Mesh *mesh = coated->mesh;
    g_autofree bool *covered = covered_facets(mesh, layer);
    g_autofree void *memory = offsets_mitred(mesh, covered);
    double(*offset)[3] = memory;
    for (int f = 0; f < mesh->facet_count; f++)
        for (int slice = 0; covered[f] && slice < layer->slices; slice++) {
            Prism *prism = &coated->prisms[laying->next[f]++];
            *prism = (Prism){.facet = f, .layer = index};
            double height[TRIANGLE_NODES];
            find_slice(laying, index, &mesh->facets[f], height);
            for (int i = 0; i < TRIANGLE_NODES; i++) {
                int node = mesh->facets[f].node[i];
                prism->unknown[i] = coated->outer[f][i];
                prism->unknown[6 + i] = coated->column[node] + laying->used[node] + 2 * slice + 1;
                prism->unknown[12 + i] = coated->outer[f][i] = prism->unknown[6 + i] + 1;
                add_scaled3(prism->height[i], height[i], offset[node]);
            }
        }
    add_heights(mesh, layer, laying->used, NULL);
}

/* Stands each prism of a facet on the one below. Returns the first that is inside out, or NULL. */
static const Prism *stack_up(const Mesh *mesh, Prism *stack, int count, bool flat) {
    double x[PRISM_NODES][3];
    for (int p = 0; p < count; p++) {
        if (p) memcpy(stack[p].bottom, x + 12, sizeof stack->bottom);
        else mesh_gather(mesh, mesh->facets[stack->facet].node, TRIANGLE_NODES, stack->bottom);
        for (int i = 0; flat && !p && i < 9; i++)
            stack->bottom[3 + i / 3][i % 3] =
                (stack->bottom[i / 3][i % 3] + stack->bottom[(i / 3 + 1) % 3][i % 3]) / 2;
        prism_points(&stack[p], x);
        /* A twisted prism can be sound at its nodes and fold between them. */
        double at_nodes = element_distortion(element_rule(RULE_PRISM_NODES), x);
        if (at_nodes < 0.01 ||
            (at_nodes < 0.95 && element_distortion(element_rule(RULE_PRISM), x) < 0.01))
            return &stack[p];
    }
    return NULL;
}

static void flat_normal(const Mesh *mesh, const Facet *facet, double normal[3]) {
    double sides[2][3];
    for (int i = 0; i < 2; i++)
        subtract3(mesh->x[facet->node[i + 1]], mesh->x[facet->node[0]], sides[i]);
    cross3(sides[0], sides[1], normal);
    normalize3(normal);
}

/* Where a mitre is larger than the facet beside it, that facet's stack rises along its own normals
 * instead; failing that along the one at its middle, and last of all from a flattened facet. It
 * keeps its unknowns, so heat still flows. */
static bool stand(const Laying *laying, Prism *stack, int count, Error *error) {
    if (!count) return true;
    const Coated *coated = laying->coated;
    const Facet *facet = &coated->mesh->facets[stack->facet];
    const Prism *folded = stack_up(coated->mesh, stack, count, false);
    for (int attempt = 0; folded && attempt < 3; attempt++) {
        Offsets normals = offsets_normal(coated->mesh, facet);
        double centre[3];
        for (int i = 0; attempt && i < TRIANGLE_NODES; i++)
            facet_centre(coated->mesh, facet, centre, normals.at[i]);
        for (int i = 0; attempt == 2 && i < TRIANGLE_NODES; i++)
            flat_normal(coated->mesh, facet, normals.at[i]);
        for (Prism *prism = stack; prism < stack + count; prism++) {
            double height[TRIANGLE_NODES];
            find_slice(laying, prism->layer, facet, height);
            for (int i = 0; i < 3 * TRIANGLE_NODES; i++)
                prism->height[i / 3][i % 3] = normals.at[i / 3][i % 3] * height[i / 3];
        }
        folded = stack_up(coated->mesh, stack, count, attempt == 2);
    }
    if (!folded) return true;
    const double *at = folded->bottom[0];
    return error_fail(error, "layer %d has a cell with no volume at (%.3g, %.3g, %.3g) mm",
                      folded->layer + 1, at[0] / MM, at[1] / MM, at[2] / MM);
}

/* Where stacks of different heights share an unknown, it lies on the highest. */
static void place_unknowns(Coated *coated) {
    const Mesh *mesh = coated->mesh;
    coated->x = g_malloc0_n((size_t)coated->unknown_count, sizeof *coated->x);
    for (int n = 0; n < mesh->node_count; n++)
        for (int u = coated->column[n]; u < coated->column[n + 1]; u++)
            memcpy(coated->x[u], mesh->x[n], sizeof *coated->x);
    for (const Prism *prism = coated->prisms; prism < coated->prisms + coated->prism_count;
         prism++) {
        double x[PRISM_NODES][3];
        prism_points(prism, x);
        for (int i = TRIANGLE_NODES; i < PRISM_NODES; i++) {
            const double *foot = mesh->x[mesh->facets[prism->facet].node[i % TRIANGLE_NODES]];
            double *place = coated->x[prism->unknown[i]];
            if (distance3(x[i], foot) > distance3(place, foot)) memcpy(place, x[i], sizeof *x);
        }
    }
}

Coated *coated_create(const Mesh *mesh, const Layer *layers, int count,
                      const LayerThickness *varying, Error *error) {
    g_autoptr(Coated) coated = g_new0(Coated, 1);
    *coated =
        (Coated){.mesh = mesh, .layer_count = count, .column = g_new0(int, mesh->node_count + 1)};
    g_autofree int *first = g_new0(int, mesh->facet_count + 1),
                   *used = g_new0(int, mesh->node_count);
    for (int j = 0; j < count; j++) add_heights(mesh, &layers[j], coated->column + 1, first + 1);
    for (int n = 0; n < mesh->node_count; n++) coated->column[n + 1] += coated->column[n] + 1;
    for (int f = 0; f < mesh->facet_count; f++) first[f + 1] += first[f];
    coated->unknown_count = coated->column[mesh->node_count];
    coated->prism_count = first[mesh->facet_count];
    coated->cell_count = mesh->tet_count + coated->prism_count;
    coated->prisms = g_new0(Prism, coated->prism_count + 1);
    coated->outer = g_malloc_n((size_t)mesh->facet_count, sizeof *coated->outer);
    for (int f = 0; f < mesh->facet_count; f++)
        for (int i = 0; i < TRIANGLE_NODES; i++)
            coated->outer[f][i] = coated->column[mesh->facets[f].node[i]];

    g_autofree int *next = g_memdup2(first, (size_t)mesh->facet_count * sizeof *first);
    Laying laying = {coated, used, next, layers, varying};
    for (int j = 0; j < count; j++) lay(&laying, j);
    for (int f = 0; f < mesh->facet_count; f++)
        if (!stand(&laying, coated->prisms + first[f], first[f + 1] - first[f], error)) return NULL;
    place_unknowns(coated);
    return g_steal_pointer(&coated);
}

void coated_destroy(Coated *coated) {
    if (!coated) return;
    g_free(coated->column);
    g_free(coated->outer);
    g_free(coated->x);
    g_free(coated->prisms);
    g_free(coated);
}

int coated_cell_unknowns(const Coated *coated, int index, int unknown[PRISM_NODES]) {
    if (index >= coated->mesh->tet_count) {
        memcpy(unknown, coated->prisms[index - coated->mesh->tet_count].unknown,
               PRISM_NODES * sizeof *unknown);
        return PRISM_NODES;
    }
    for (int i = 0; i < TET_NODES; i++)
        unknown[i] = coated->column[coated->mesh->tets[index].node[i]];
    return TET_NODES;
}

int coated_cell_region(const Coated *coated, int index) {
    int tets = coated->mesh->tet_count;
    return index < tets ? coated->mesh->tets[index].body
                        : FIRST_LAYER + coated->prisms[index - tets].layer;
}

void coated_cell(const Coated *coated, int index, Cell *cell) {
    cell->nodes = coated_cell_unknowns(coated, index, cell->unknown);
    cell->region = coated_cell_region(coated, index);
    if (cell->nodes == TET_NODES) {
        const Tet *tet = &coated->mesh->tets[index];
        cell->curved = tet->curved;
        mesh_gather(coated->mesh, tet->node, TET_NODES, cell->x);
    } else {
        const Prism *prism = &coated->prisms[index - coated->mesh->tet_count];
        cell->curved = true;
        prism_points(prism, cell->x);
    }
}

const Rule *cell_rule(const Cell *cell, bool products) {
    if (cell->nodes == PRISM_NODES) return element_rule(RULE_PRISM);
    return element_rule(cell->curved || products ? RULE_TET : RULE_STRAIGHT_TET);
}

void cell_metrics(Cell *cell, const Rule *rule, Metric metrics[MAX_POINTS]) {
    if (cell->curved) element_metrics(rule, cell->x, metrics);
    else metrics[0] = element_metric(rule, 0, cell->x);
    for (int point = 1; !cell->curved && point < rule->count; point++) metrics[point] = metrics[0];
}

#include "mesh/coated.h"

#include <string.h>

#include "base/vector.h"

RegionName region_name(int region) {
    RegionName name;
    if (region >= FIRST_LAYER)
        g_snprintf(name.text, sizeof name.text, "layer_%d", region - FIRST_LAYER + 1);
    else
        g_strlcpy(name.text, region == BODY_INSERT ? "substrate" : body_names[region],
                  sizeof name.text);
    return name;
}

void prism_points(const Prism *prism, double x[PRISM_NODES][3]) {
    for (int i = 0; i < PRISM_NODES; i++) {
        int level = i / TRIANGLE_NODES;
        memcpy(x[i], prism->bottom[i % TRIANGLE_NODES], sizeof *x);
        add_scaled3(x[i], level / 2.0, prism->height[i % TRIANGLE_NODES]);
    }
}

void coated_destroy(Coated *coated) {
    if (!coated) return;
    g_free(coated->column);
    g_free(coated->outer);
    g_free(coated->x);
    g_free(coated->slices);
    g_free(coated->core);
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
                        : prism_region(&coated->prisms[index - tets]);
}

int coated_cell_ply(const Coated *coated, int index) {
    const Mesh *mesh = coated->mesh;
    if (index >= mesh->tet_count) return coated->prisms[index - mesh->tet_count].ply;
    return ply_of_solid(mesh->tets[index].body, mesh->tets[index].grade);
}

void coated_cell(const Coated *coated, int index, Cell *cell) {
    cell->nodes = coated_cell_unknowns(coated, index, cell->unknown);
    cell->region = coated_cell_region(coated, index);
    cell->ply = coated_cell_ply(coated, index);
    if (cell->nodes == TET_NODES) {
        const Tet *tet = &coated->mesh->tets[index];
        cell->curved = tet->curved;
        for (int i = 0; i < TET_NODES; i++)
            memcpy(cell->x[i], coated->core[tet->node[i]], sizeof *cell->x);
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

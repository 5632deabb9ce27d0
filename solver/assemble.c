#include "solver/assemble.h"

#include <string.h>

#include "solver/patch.h"

typedef double Block[PRISM_NODES][PRISM_NODES];

/* Inlined for each count of nodes, so that the loops have fixed lengths and vectorise. */
G_ALWAYS_INLINE static inline void conduction_block(Cell *cell, int nodes, double conductivity,
                                                    Block block) {
    const Rule *rule = cell_rule(cell, false);
    Metric metric = element_metric(rule, 0, cell->x);
    for (int point = 0; point < rule->count; point++) {
        if (point && cell->curved) metric = element_metric(rule, point, cell->x);
        double gradient[3][PRISM_NODES],
            weight = conductivity * rule->weight[point] * metric.determinant;
        for (int axis = 0; axis < 3; axis++)
            for (int i = 0; i < nodes; i++)
                gradient[axis][i] = metric.gradient[0][axis] * rule->slope[point][0][i] +
                                    metric.gradient[1][axis] * rule->slope[point][1][i] +
                                    metric.gradient[2][axis] * rule->slope[point][2][i];
        for (int i = 0; i < nodes; i++) {
            double x = weight * gradient[0][i], y = weight * gradient[1][i],
                   z = weight * gradient[2][i];
            for (int j = 0; j < nodes; j++)
                block[i][j] += x * gradient[0][j] + y * gradient[1][j] + z * gradient[2][j];
        }
    }
}

static void capacity_block(Cell *cell, double capacity, Block block) {
    const Rule *rule = cell_rule(cell, true);
    for (int point = 0; point < rule->count; point++) {
        double weight =
            capacity * rule->weight[point] * element_metric(rule, point, cell->x).determinant;
        for (int i = 0; i < cell->nodes; i++)
            for (int j = 0; j < cell->nodes; j++)
                block[i][j] += weight * rule->shape[point][i] * rule->shape[point][j];
    }
}

static void add_cells(const Rows *rows, const Coated *coated, const Physics *physics, bool capacity,
                      double *values) {
    for (int c = 0; c < coated->cell_count; c++) {
        Cell cell;
        coated_cell(coated, c, &cell);
        if (!rows_touch(rows, cell.unknown, cell.nodes)) continue;
        Block block;
        memset(block, 0, (size_t)cell.nodes * sizeof *block);
        const Medium *medium = &physics->media[cell.region];
        if (capacity) capacity_block(&cell, medium->capacity, block);
        else if (cell.nodes == TET_NODES)
            conduction_block(&cell, TET_NODES, medium->typical, block);
        else conduction_block(&cell, PRISM_NODES, medium->typical, block);
        rows_add(rows, cell.unknown, cell.nodes, block, values);
    }
}

/* A joint is a film on the difference between its two sides. */
static void add_surface(const Rows *rows, const Coated *coated, const Physics *physics, int facet,
                        double *values) {
    int unknown[PRISM_NODES], count = rows_joint_unknowns(coated, facet, unknown);
    double film = count ? physics_joint(physics, &coated->mesh->facets[facet])
                        : sink_typical_film(&physics->sinks[facet]);
    if (!count) memcpy(unknown, coated->outer[facet], sizeof *coated->outer);
    count = MAX(count, TRIANGLE_NODES);
    if (film == 0 || !rows_touch(rows, unknown, count)) return;
    PatchPoint points[FACET_POINTS];
    patch_facet_points(coated->mesh, facet, points);
    Block block = {{0}};
    for (const PatchPoint *point = points; point < points + FACET_POINTS; point++)
        for (int i = 0; i < count; i++)
            for (int j = 0; j < count; j++)
                block[i][j] += (i / 6 == j / 6 ? film : -film) * point->area * point->shape[i % 6] *
                               point->shape[j % 6];
    rows_add(rows, unknown, count, block, values);
}

PetscErrorCode assemble_conduction(const Rows *rows, const Coated *coated, const Physics *physics,
                                   Mat *matrix) {
    g_autofree double *values = g_new0(double, rows->start[rows->count] + 1);
    add_cells(rows, coated, physics, false, values);
    for (int f = 0; f < coated->mesh->facet_count; f++)
        add_surface(rows, coated, physics, f, values);
    return rows_fill(rows, values, matrix);
}

PetscErrorCode assemble_capacity(const Rows *rows, const Coated *coated, const Physics *physics,
                                 Mat *matrix) {
    g_autofree double *values = g_new0(double, rows->start[rows->count] + 1);
    add_cells(rows, coated, physics, true, values);
    return rows_fill(rows, values, matrix);
}

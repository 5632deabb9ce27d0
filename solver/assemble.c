/* The entries of a form with the response r to the shape functions N:
 *
 *     A_ij = the cells' integral of D N_i . r(D N_j)  +  the facets' integral of [N_i] r [N_j]
 *
 * D takes the value or the gradient, and [ ] the value or, at a joint, the jump. */
#include "solver/assemble.h"

#include <string.h>

#include "base/simd.h"
#include "solver/patch.h"

typedef double Block[PRISM_NODES][PRISM_NODES];

/* Inlined for each count of nodes, so that the loops have fixed lengths and vectorise. */
INLINED static inline void set_by_slopes(Cell *cell, int nodes, const CellForm *form, Block block) {
    const Rule *rule = cell_rule(cell, false);
    Metric metrics[MAX_POINTS];
    PointValues slope[MAX_POINTS], response[MAX_POINTS];
    cell_metrics(cell, rule, metrics);
    for (int point = 0; point < rule->count; point++) {
        assemble_slopes(rule, nodes, point, &metrics[point], slope[point]);
        form->respond(form->context, cell->ply, metrics[point].gradient[2], nodes, slope[point],
                      response[point]);
    }

    for (int i = 0; i < nodes; i++) {
        double row[PRISM_NODES] = {0};
        for (int point = 0; point < rule->count; point++) {
            double weight = rule->weight[point] * metrics[point].determinant;
            double x = weight * slope[point][0][i], y = weight * slope[point][1][i],
                   z = weight * slope[point][2][i];
            VECTORISED
            for (int j = 0; j < nodes; j++)
                row[j] += x * response[point][0][j] + y * response[point][1][j] +
                          z * response[point][2][j];
        }
        memcpy(block[i], row, sizeof row);
    }
}

WIDEST_VECTORS static void set_slopes(Cell *cell, const CellForm *form, Block block) {
    if (cell->nodes == TET_NODES) set_by_slopes(cell, TET_NODES, form, block);
    else set_by_slopes(cell, PRISM_NODES, form, block);
}

static void set_values(Cell *cell, const CellForm *form, Block block) {
    memset(block, 0, (size_t)cell->nodes * sizeof *block);
    const Rule *rule = cell_rule(cell, true);
    for (int point = 0; point < rule->count; point++) {
        PointValues value, response;
        memcpy(value[0], rule->shape[point], (size_t)cell->nodes * sizeof(double));
        form->respond(form->context, cell->ply, NULL, cell->nodes, value, response);

        double weight = rule->weight[point] * element_metric(rule, point, cell->x).determinant;
        for (int i = 0; i < cell->nodes; i++)
            for (int j = 0; j < cell->nodes; j++)
                block[i][j] += weight * value[0][i] * response[0][j];
    }
}

void assemble_cells(const Rows *rows, const Coated *coated, const CellForm *form, double *values) {
    for (int c = 0; c < coated->cell_count; c++) {
        Cell cell;
        coated_cell(coated, c, &cell);
        if (!rows_touch(rows, cell.unknown, cell.nodes)) continue;
        Block block;
        (form->of_slopes ? set_slopes : set_values)(&cell, form, block);
        rows_add(rows, cell.unknown, cell.nodes, block, values);
    }
}

WIDEST_VECTORS static void set_vectors(Cell *cell, const VectorForm *form, VectorBlock block) {
    const Rule *rule = cell_rule(cell, false);
    Metric metrics[MAX_POINTS];
    PointValues slope[MAX_POINTS] = {{{0}}};
    cell_metrics(cell, rule, metrics);
    for (int point = 0; point < rule->count; point++)
        assemble_slopes(rule, cell->nodes, point, &metrics[point], slope[point]);

    for (int i = 0; i < cell->nodes; i++) {
        PointValues sums[3] = {{{0}}};
        for (int point = 0; point < rule->count; point++)
            for (int pair = 0; pair < 9; pair++) {
                double weight =
                    rule->weight[point] * metrics[point].determinant * slope[point][pair / 3][i];
                VECTORISED
                for (int j = 0; j < PRISM_NODES; j++)
                    sums[pair / 3][pair % 3][j] += weight * slope[point][pair % 3][j];
            }
        for (size_t j = 0; j < (size_t)cell->nodes; j++) {
            double moments[3][3], entries[3][3];
            for (int pair = 0; pair < 9; pair++)
                moments[pair / 3][pair % 3] = sums[pair / 3][pair % 3][j];
            form->respond(form->context, cell->ply, moments, entries);
            for (int a = 0; a < 3; a++)
                memcpy(block[3 * i + a] + 3 * j, entries[a], sizeof *entries);
        }
    }
}

void assemble_vector_cells(const Rows *rows, const Coated *coated, const VectorForm *form,
                           double *values) {
    for (int c = 0; c < coated->cell_count; c++) {
        Cell cell;
        coated_cell(coated, c, &cell);
        if (!rows_touch(rows, cell.unknown, cell.nodes)) continue;
        VectorBlock block;
        set_vectors(&cell, form, block);
        rows_add_vectors(rows, cell.unknown, cell.nodes, block, values);
    }
}

/* To a vector, along each axis from `first_axis` on. */
static void add_block(const Rows *rows, const int *unknown, int count, Block block, int first_axis,
                      double *values) {
    if (rows->width == 1) {
        rows_add(rows, unknown, count, block, values);
        return;
    }
    VectorBlock vectors = {{0}};
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++)
            for (int axis = first_axis; axis < 3; axis++)
                vectors[3 * i + axis][3 * j + axis] = block[i][j];
    rows_add_vectors(rows, unknown, count, vectors, values);
}

static void add_facet(const Rows *rows, const Coated *coated, const FacetForm *form, int facet,
                      double *values) {
    double response = form->respond(form->context, facet);
    if (response == 0 || !rows_touch(rows, coated->outer[facet], TRIANGLE_NODES)) return;

    PatchPoint points[FACET_POINTS];
    patch_facet_points(coated->mesh, facet, points);
    Block block = {{0}};
    for (const PatchPoint *point = points; point < points + FACET_POINTS; point++)
        for (int i = 0; i < TRIANGLE_NODES; i++)
            for (int j = 0; j < TRIANGLE_NODES; j++)
                block[i][j] += response * point->area * point->shape[i] * point->shape[j];
    add_block(rows, coated->outer[facet], TRIANGLE_NODES, block, 2, values);
}

static void add_joint(const Rows *rows, const Coated *coated, const FacetForm *form, int joint,
                      double *values) {
    int unknown[PRISM_NODES], count = rows_joint_unknowns(coated, joint, unknown);
    double response = form->join(form->context, joint);
    if (response == 0 || !rows_touch(rows, unknown, count)) return;

    JointPoint points[JOINT_POINTS];
    Block block = {{0}};
    for (int p = joint_points(coated->mesh, &coated->mesh->joints[joint], points); p-- > 0;) {
        double jump[2 * TRIANGLE_NODES];
        for (int i = 0; i < TRIANGLE_NODES; i++) {
            jump[i] = points[p].shape[0][i];
            jump[TRIANGLE_NODES + i] = -points[p].shape[1][i];
        }
        for (int i = 0; i < 2 * TRIANGLE_NODES; i++)
            for (int j = 0; j < 2 * TRIANGLE_NODES; j++)
                block[i][j] += response * points[p].area * jump[i] * jump[j];
    }
    add_block(rows, unknown, count, block, 0, values);
}

void assemble_facets(const Rows *rows, const Coated *coated, const FacetForm *form,
                     double *values) {
    for (int f = 0; f < coated->mesh->facet_count; f++) add_facet(rows, coated, form, f, values);
    for (int j = 0; j < coated->mesh->joint_count; j++) add_joint(rows, coated, form, j, values);
}

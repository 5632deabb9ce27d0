/* For the displacement u, with Lame's constants L and G, and e the symmetric part of grad u:
 *
 *     div s = 0,      s = (L div u - (3 L + 2 G) m) I + 2 G e
 *     m = expansion (T - 20 C) - residual (1 - poisson_ratio) / modulus
 */
#include "solver/elastic/hooke.h"

typedef struct {
    double first, shear; /* Pa */
} Lame;

static Lame lame_of(const Elastic *medium) {
    double ratio = medium->poisson_ratio, shear = medium->modulus / (2 * (1 + ratio));
    return (Lame){2 * shear * ratio / (1 - 2 * ratio), shear};
}

static void resist(const void *media, int ply, double moments[3][3], double block[3][3]) {
    Lame lame = lame_of((const Elastic *)media + ply);
    double trace = moments[0][0] + moments[1][1] + moments[2][2];
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            block[a][b] =
                lame.first * moments[a][b] + lame.shear * (moments[b][a] + (a == b) * trace);
}

void hooke_stiffness(const Rows *rows, const Coated *coated, const Elastic *media, double *values) {
    assemble_vector_cells(rows, coated, &(VectorForm){resist, media}, values);
}

/* The pressure (Pa) that would hold a point to its unstrained size. */
static double held_pressure(const Misfit *misfit, const Cell *cell, const double *shape) {
    const Elastic *medium = &misfit->media[cell->ply];
    double strain =
        misfit->residual ? -medium->residual * (1 - medium->poisson_ratio) / medium->modulus : 0;
    for (int i = 0; misfit->temperature && i < cell->nodes; i++)
        strain +=
            medium->expansion * shape[i] * (misfit->temperature[cell->unknown[i]] - UNSTRAINED);
    return medium->modulus / (1 - 2 * medium->poisson_ratio) * strain;
}

void hooke_add_misfit(const Coated *coated, const Misfit *misfit, double *load) {
    for (int c = 0; c < coated->cell_count; c++) {
        Cell cell;
        Metric metrics[MAX_POINTS];
        coated_cell(coated, c, &cell);
        const Rule *rule = cell_rule(&cell, false);
        cell_metrics(&cell, rule, metrics);
        for (int point = 0; point < rule->count; point++) {
            PointValues slope;
            assemble_slopes(rule, cell.nodes, point, &metrics[point], slope);
            double force = rule->weight[point] * metrics[point].determinant *
                           held_pressure(misfit, &cell, rule->shape[point]);
            for (int i = 0; i < cell.nodes; i++)
                for (int axis = 0; axis < 3; axis++)
                    load[3 * cell.unknown[i] + axis] += force * slope[axis][i];
        }
    }
}

static Tensor stress_at(Cell *cell, const Rule *rule, int point, const Misfit *misfit,
                        const double *displacement) {
    Metric metric = element_metric(rule, point, cell->x);
    PointValues slope;
    double rate[3][3] = {{0}};
    assemble_slopes(rule, cell->nodes, point, &metric, slope);
    for (int i = 0; i < cell->nodes; i++)
        for (int axis = 0; axis < 3; axis++)
            add_scaled3(rate[axis], slope[axis][i], displacement + 3 * (size_t)cell->unknown[i]);

    Lame lame = lame_of(&misfit->media[cell->ply]);
    double mean = lame.first * (rate[0][0] + rate[1][1] + rate[2][2]) -
                  held_pressure(misfit, cell, rule->shape[point]);
    Tensor stress;
    for (int a = 0; a < 3; a++) {
        int b = (a + 1) % 3;
        stress.part[a] = mean + 2 * lame.shear * rate[a][a];
        stress.part[3 + a] = lame.shear * (rate[a][b] + rate[b][a]);
    }
    return stress;
}

/* The value at a corner from that at its Gauss point and the mean of all such points, if the corner
 * lies `reach` times as far from their middle. */
static Tensor extend(const Tensor *own, const Tensor *values, int count, double reach) {
    Tensor corner = {{0}};
    tensor_add(&corner, reach, own);
    for (int i = 0; i < count; i++) tensor_add(&corner, (1 - reach) / count, values + i);
    return corner;
}

/* On a curved face the stress turns with the layer, and only what is left changes linearly. */
static void extend_in_prism(Cell *cell, const Tensor *gauss, Tensor *corners) {
    double normals[3][3];
    for (int i = 0; i < 3; i++) triangle_normal(cell->x, triangle_rule_3[i], normals[i]);
    /* A cell that wraps far round an edge has no slope worth following. */
    double cosine = fmin(fmin(dot3(normals[0], normals[1]), dot3(normals[1], normals[2])),
                         dot3(normals[2], normals[0]));
    double reach = cosine > cos(12 * DEGREE) ? 2 : 0;
    for (int corner = 0; corner < 3; corner++) {
        double normal[3];
        Tensor turned[CELL_CORNERS], levels[2];
        triangle_normal(cell->x, triangle_nodes[corner], normal);
        for (int i = 0; i < CELL_CORNERS; i++)
            turned[i] = dot3(normals[i % 3], normal) > 0
                            ? tensor_turn(&gauss[i], normals[i % 3], normal)
                            : gauss[i];
        for (size_t top = 0; top < 2; top++)
            levels[top] = extend(turned + 3 * top + corner, turned + 3 * top, 3, reach);
        for (int top = 0; top < 2; top++)
            corners[3 * top + corner] = extend(&levels[top], levels, 2, sqrt(3));
    }
}

/* The temperature is quadratic but the strain only linear. They agree best at the Gauss points. */
CellStress *hooke_stresses(const Coated *coated, const Misfit *misfit, const double *displacement) {
    CellStress *stresses = g_new0(CellStress, coated->cell_count);
    for (int c = 0; c < coated->cell_count; c++) {
        Cell cell;
        Tensor gauss[CELL_CORNERS] = {{{0}}};
        coated_cell(coated, c, &cell);
        bool prism = cell.nodes == PRISM_NODES;
        const Rule *rule = element_rule(prism ? RULE_PRISM_GAUSS : RULE_STRAIGHT_TET);
        for (int point = 0; point < rule->count; point++) {
            gauss[point] = stress_at(&cell, rule, point, misfit, displacement);
            tensor_add(&stresses[c].mean, 1.0 / rule->count, &gauss[point]);
        }
        if (prism) extend_in_prism(&cell, gauss, stresses[c].at);
        for (int i = 0; !prism && i < 4; i++)
            stresses[c].at[i] = extend(&gauss[i], gauss, 4, sqrt(5));
    }
    return stresses;
}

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

static void resist(const void *media, int region, double moments[3][3], double block[3][3]) {
    Lame lame = lame_of((const Elastic *)media + region);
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
    const Elastic *medium = &misfit->media[cell->region];
    double strain =
        misfit->residual ? -medium->residual * (1 - medium->poisson_ratio) / medium->modulus : 0;
    for (int i = 0; misfit->temperature && i < cell->nodes; i++)
        strain += medium->expansion * shape[i] * (misfit->temperature[cell->unknown[i]] - UNSTRAINED);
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

    Lame lame = lame_of(&misfit->media[cell->region]);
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

/* Moves values from Gauss points out to the corners, which lie `reach` times as far from their
 * middle. */
static void extend(Tensor *values, int count, size_t stride, double reach) {
    Tensor mean = {{0}};
    for (int i = 0; i < count; i++) tensor_add(&mean, 1.0 / count, values + i * stride);
    for (int i = 0; i < count; i++) {
        Tensor corner = {{0}};
        tensor_add(&corner, reach, values + i * stride);
        tensor_add(&corner, 1 - reach, &mean);
        values[i * stride] = corner;
    }
}

/* The temperature is quadratic but the strain only linear. They agree best at the Gauss points. */
CellStress *hooke_stresses(const Coated *coated, const Misfit *misfit, const double *displacement) {
    CellStress *stresses = g_new0(CellStress, coated->cell_count);
    for (int c = 0; c < coated->cell_count; c++) {
        Cell cell;
        Tensor *at = stresses[c].at;
        coated_cell(coated, c, &cell);
        bool prism = cell.nodes == PRISM_NODES;
        const Rule *rule = element_rule(prism ? RULE_PRISM_GAUSS : RULE_STRAIGHT_TET);
        for (int point = 0; point < rule->count; point++)
            at[point] = stress_at(&cell, rule, point, misfit, displacement);

        if (!prism) extend(at, 4, 1, sqrt(5));
        for (int level = 0; prism && level < CELL_CORNERS; level += 3) extend(at + level, 3, 1, 2);
        for (int corner = 0; prism && corner < 3; corner++) extend(at + corner, 2, 3, sqrt(3));
    }
    return stresses;
}

Tensor cell_stress_mean(const CellStress *stress, bool of_prism) {
    Tensor mean = {{0}};
    for (int i = 0, count = of_prism ? CELL_CORNERS : 4; i < count; i++)
        tensor_add(&mean, 1.0 / count, &stress->at[i]);
    return mean;
}

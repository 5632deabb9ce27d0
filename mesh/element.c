#include "mesh/element.h"

#include <string.h>

#include "base/simd.h"

const int element_edges[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
const double triangle_nodes[TRIANGLE_NODES][2] = {{0, 0},   {1, 0},     {0, 1},
                                                  {0.5, 0}, {0.5, 0.5}, {0, 0.5}};
const int triangle_quarters[4][3] = {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}};

/* Dunavant 1985. */
#define NEAR_SIDE 0.44594849091596488632
#define NEAR_CORNER 0.09157621350977074346
#define SIDE_WEIGHT (0.22338158967801146570 / 2)
#define CORNER_WEIGHT (0.10995174365532186764 / 2)
const double triangle_rule_6[6][3] = {{NEAR_SIDE, NEAR_SIDE, SIDE_WEIGHT},
                                      {NEAR_SIDE, 1 - 2 * NEAR_SIDE, SIDE_WEIGHT},
                                      {1 - 2 * NEAR_SIDE, NEAR_SIDE, SIDE_WEIGHT},
                                      {NEAR_CORNER, NEAR_CORNER, CORNER_WEIGHT},
                                      {NEAR_CORNER, 1 - 2 * NEAR_CORNER, CORNER_WEIGHT},
                                      {1 - 2 * NEAR_CORNER, NEAR_CORNER, CORNER_WEIGHT}};
const double triangle_rule_3[3][3] = {
    {1.0 / 6, 1.0 / 6, 1.0 / 6}, {2.0 / 3, 1.0 / 6, 1.0 / 6}, {1.0 / 6, 2.0 / 3, 1.0 / 6}};

typedef struct {
    double along[2][TRIANGLE_NODES];
} Slopes;

static Slopes triangle_slopes(const double at[2]) {
    double a = 1 - at[0] - at[1], b = at[0], c = at[1];
    return (Slopes){{{1 - 4 * a, 4 * b - 1, 0, 4 * (a - b), 4 * c, -4 * c},
                     {1 - 4 * a, 0, 4 * c - 1, -4 * b, 4 * b, 4 * (a - c)}}};
}

double triangle_normal(double x[TRIANGLE_NODES][3], const double at[2], double normal[3]) {
    Slopes slopes = triangle_slopes(at);
    double tangent[2][3] = {{0}};
    for (int axis = 0; axis < 2; axis++)
        for (int i = 0; i < TRIANGLE_NODES; i++)
            add_scaled3(tangent[axis], slopes.along[axis][i], x[i]);
    cross3(tangent[0], tangent[1], normal);
    return normalize3(normal);
}

void tet_shape(const double at[3], double shape[TET_NODES], double slope[3][PRISM_NODES]) {
    static const double rate[4][3] = {{-1, -1, -1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    double share[4] = {1 - at[0] - at[1] - at[2], at[0], at[1], at[2]};
    for (int i = 0; i < TET_NODES; i++) {
        int a = i < 4 ? i : element_edges[i - 4][0], b = i < 4 ? i : element_edges[i - 4][1];
        shape[i] = i < 4 ? share[i] * (2 * share[i] - 1) : 4 * share[a] * share[b];
        for (int axis = 0; axis < 3; axis++)
            slope[axis][i] = i < 4 ? (4 * share[i] - 1) * rate[i][axis]
                                   : 4 * (share[a] * rate[b][axis] + share[b] * rate[a][axis]);
    }
}

/* Adds the points at which the vertices in each subset of one size have the share `own`. */
static void add_tet_orbit(Rule *rule, int size, double own, double weight) {
    rule->nodes = TET_NODES;
    for (int i = 0; i < (size == 1 ? 4 : size == 2 ? 6 : 1); i++) {
        double at[3];
        for (int vertex = 1; vertex < 4; vertex++) {
            bool chosen = size == 4 || (size == 1 ? vertex == i
                                                  : vertex == element_edges[i][0] ||
                                                        vertex == element_edges[i][1]);
            at[vertex - 1] = chosen ? own : (1 - size * own) / (4 - size);
        }
        tet_shape(at, rule->shape[rule->count], rule->slope[rule->count]);
        rule->weight[rule->count++] = weight;
    }
}

static void add_prism_point(Rule *rule, const double at[2], double z, double weight) {
    double face[TRIANGLE_NODES];
    double level[3] = {(1 - z) * (1 - 2 * z), 4 * z * (1 - z), z * (2 * z - 1)},
           rate[3] = {4 * z - 3, 4 - 8 * z, 4 * z - 1};
    triangle_shape(at, face);
    Slopes slopes = triangle_slopes(at);
    for (int i = 0; i < PRISM_NODES; i++) {
        rule->shape[rule->count][i] = face[i % 6] * level[i / 6];
        for (int axis = 0; axis < 2; axis++)
            rule->slope[rule->count][axis][i] = slopes.along[axis][i % 6] * level[i / 6];
        rule->slope[rule->count][2][i] = face[i % 6] * rate[i / 6];
    }
    rule->nodes = PRISM_NODES;
    rule->weight[rule->count++] = weight;
}

static void fill_rules(Rule rules[RULES]) {
    add_tet_orbit(&rules[RULE_STRAIGHT_TET], 1, (5 + 3 * sqrt(5)) / 20, 1.0 / 24);
    /* Walkington 2000. */
    add_tet_orbit(&rules[RULE_TET], 1, 1 - 3 * 0.31088591926330060980, 0.018781320953002641800);
    add_tet_orbit(&rules[RULE_TET], 1, 1 - 3 * 0.092735250310891226402, 0.012248840519393658257);
    add_tet_orbit(&rules[RULE_TET], 2, 0.045503704125649649492, 0.0070910034628469110730);
    add_tet_orbit(&rules[RULE_TET_NODES], 1, 1, 0);
    add_tet_orbit(&rules[RULE_TET_NODES], 2, 0.5, 0);
    add_tet_orbit(&rules[RULE_TET_CENTRE], 4, 0.25, 1.0 / 6);
    for (int level = 0; level < 3; level++)
        for (int i = 0; i < 6; i++) {
            add_prism_point(&rules[RULE_PRISM], triangle_rule_6[i], 0.5 + (level - 1) * sqrt(0.15),
                            triangle_rule_6[i][2] * (level == 1 ? 8 : 5) / 18);
            if (level != 1)
                add_prism_point(&rules[RULE_PRISM_NODES], triangle_nodes[i], level / 2.0, 0);
        }
    for (int i = 0; i < 6; i++)
        add_prism_point(&rules[RULE_PRISM_GAUSS], triangle_rule_3[i % 3],
                        0.5 + (i < 3 ? -1 : 1) / sqrt(12), 1.0 / 12);
    add_prism_point(&rules[RULE_PRISM_CENTRE], (double[]){1.0 / 3, 1.0 / 3}, 0.5, 0.5);

    for (Rule *rule = rules; rule < rules + RULES; rule++)
        for (int point = 0; point < rule->count; point++)
            for (int i = 0; i < 3 * PRISM_NODES; i++)
                rule->by_point[i % 3][i / 3][point] = rule->slope[point][i % 3][i / 3];
}

const Rule *element_rule(RuleKind kind) {
    static Rule rules[RULES];
    if (!rules[0].count) fill_rules(rules);
    return &rules[kind];
}

Metric element_metric(const Rule *rule, int point, double (*x)[3]) {
    double tangent[3][3] = {{0}};
    const double(*slope)[PRISM_NODES] = rule->slope[point];
    for (int i = 0; i < rule->nodes; i++) {
        add_scaled3(tangent[0], slope[0][i], x[i]);
        add_scaled3(tangent[1], slope[1][i], x[i]);
        add_scaled3(tangent[2], slope[2][i], x[i]);
    }
    Metric metric;
    metric.determinant = dual_basis3(tangent, metric.gradient);
    return metric;
}

WIDEST_VECTORS void element_metrics(const Rule *rule, double (*x)[3], Metric metrics[MAX_POINTS]) {
    double tangents[3][3][MAX_POINTS];
    for (int own = 0; own < 3; own++)
        for (int axis = 0; axis < 3; axis++) {
            double sum[MAX_POINTS] = {0};
            for (int i = 0; i < rule->nodes; i++) {
                VECTORISED
                for (int point = 0; point < MAX_POINTS; point++)
                    sum[point] += rule->by_point[own][i][point] * x[i][axis];
            }
            memcpy(tangents[own][axis], sum, sizeof sum);
        }

    for (int point = 0; point < rule->count; point++) {
        double tangent[3][3];
        for (int i = 0; i < 9; i++) tangent[i / 3][i % 3] = tangents[i / 3][i % 3][point];
        metrics[point].determinant = dual_basis3(tangent, metrics[point].gradient);
    }
}

double element_distortion(const Rule *rule, double (*x)[3]) {
    double least = INFINITY, most = 0;
    for (int point = 0; point < rule->count; point++) {
        double determinant = element_metric(rule, point, x).determinant;
        least = MIN(least, determinant);
        most = MAX(most, determinant);
    }
    return most > 0 ? least / most : -1;
}

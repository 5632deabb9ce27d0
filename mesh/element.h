/* Quadratic shape functions and quadrature on triangles, tetrahedra and prisms.
 *
 * Triangles and tetrahedra are numbered as in VTK: the vertices, then the middles of the edges in
 * `element_edges`. A prism is three triangles: bottom, middle and top. */
#pragma once

#include <stdbool.h>

#include "base/vector.h"

enum { TRIANGLE_NODES = 6, TET_NODES = 10, PRISM_NODES = 18, MAX_POINTS = 18 };

extern const int element_edges[6][2];

/* Where each node of a triangle lies in its own two coordinates. */
extern const double triangle_nodes[TRIANGLE_NODES][2];

/* The four flat triangles that a quadratic one is drawn with. */
extern const int triangle_quarters[4][3];

/* Shape functions and their slopes at the points of a quadrature rule. */
typedef struct {
    int nodes, count;
    double weight[MAX_POINTS];
    double shape[MAX_POINTS][PRISM_NODES];
    double slope[MAX_POINTS][3][PRISM_NODES];
    double by_point[3][PRISM_NODES][MAX_POINTS]; /* the same slopes */
} Rule;

typedef enum {
    RULE_STRAIGHT_TET, /* degree 2 */
    RULE_TET,          /* degree 5 */
    RULE_PRISM,        /* degree 4 in the face and 5 across it */
    RULE_PRISM_GAUSS,  /* degree 2 and 3: a point near each corner, the lower three first */
    RULE_TET_NODES,    /* no weights: for checking Jacobians */
    RULE_PRISM_NODES,
    RULE_TET_CENTRE,
    RULE_PRISM_CENTRE,
    RULES
} RuleKind;

const Rule *element_rule(RuleKind kind);

/* How a cell's own coordinates map into space at one point of a rule. */
typedef struct {
    double determinant;
    double gradient[3][3]; /* of each of the cell's own coordinates */
} Metric;

Metric element_metric(const Rule *rule, int point, double (*x)[3]);

/* At all the points together, which is faster and rounds differently. */
void element_metrics(const Rule *rule, double (*x)[3], Metric metrics[MAX_POINTS]);

/* The smallest Jacobian over the largest, at the rule's points; not positive if inside out. */
double element_distortion(const Rule *rule, double (*x)[3]);

/* Rules on the triangle, as two coordinates and a weight; the weights add up to 1/2. */
extern const double triangle_rule_6[6][3]; /* degree 4 */
extern const double triangle_rule_3[3][3]; /* degree 2 */

static inline void triangle_shape(const double at[2], double shape[TRIANGLE_NODES]) {
    double a = 1 - at[0] - at[1], b = at[0], c = at[1];
    shape[0] = a * (2 * a - 1);
    shape[1] = b * (2 * b - 1);
    shape[2] = c * (2 * c - 1);
    shape[3] = 4 * a * b;
    shape[4] = 4 * b * c;
    shape[5] = 4 * c * a;
}

void tet_shape(const double at[3], double shape[TET_NODES], double slope[3][PRISM_NODES]);

static inline void triangle_point(double x[TRIANGLE_NODES][3], const double at[2],
                                  double point[3]) {
    double shape[TRIANGLE_NODES], sum[3] = {0};
    triangle_shape(at, shape);
    for (int i = 0; i < TRIANGLE_NODES; i++) add_scaled3(sum, shape[i], x[i]);
    for (int axis = 0; axis < 3; axis++) point[axis] = sum[axis];
}

/* Finds the unit normal, and returns the ratio of true area to area in own coordinates. */
double triangle_normal(double x[TRIANGLE_NODES][3], const double at[2], double normal[3]);

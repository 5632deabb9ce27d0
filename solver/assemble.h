/* Integrates bilinear forms into a matrix's entries. It knows no physics: a form gives the response
 * at one point, and this file weighs it against the test functions. */
#pragma once

#include "solver/rows.h"

/* The shape functions at one point: their values in the first row, or their three slopes (1/m). */
typedef double PointValues[3][PRISM_NODES];

typedef struct {
    bool of_slopes; /* the form acts on slopes and is tested with them; else on values */
    /* Fills the response to each of `count` trial functions, in a ply of the coated mesh. With
     * slopes in a prism, `across` is square to its plane and of any length. */
    void (*respond)(const void *context, int ply, const double across[3], int count,
                    PointValues trial, PointValues response);
    const void *context;
} CellForm;

/* A form on the slopes of a vector, whose coefficients are even in each ply. */
typedef struct {
    /* Fills the entries between two nodes, from the integrals of the first one's slope along each
     * axis times the second one's along each. */
    void (*respond)(const void *context, int ply, double moments[3][3], double block[3][3]);
    const void *context;
} VectorForm;

/* On a vector, a facet responds along z alone, and a joint along every axis. */
typedef struct {
    double (*respond)(const void *context, int facet); /* to a unit value on a facet */
    double (*join)(const void *context, int joint);    /* to a unit jump across a joint */
    const void *context;
} FacetForm;

static inline void assemble_slopes(const Rule *rule, int nodes, int point, const Metric *metric,
                                   PointValues slope) {
    for (int axis = 0; axis < 3; axis++)
        for (int i = 0; i < nodes; i++)
            slope[axis][i] = metric->gradient[0][axis] * rule->slope[point][0][i] +
                             metric->gradient[1][axis] * rule->slope[point][1][i] +
                             metric->gradient[2][axis] * rule->slope[point][2][i];
}

/* Each adds to `values`, which has this rank's entries in the order of `rows`. */
void assemble_cells(const Rows *rows, const Coated *coated, const CellForm *form, double *values);
void assemble_vector_cells(const Rows *rows, const Coated *coated, const VectorForm *form,
                           double *values);
void assemble_facets(const Rows *rows, const Coated *coated, const FacetForm *form, double *values);

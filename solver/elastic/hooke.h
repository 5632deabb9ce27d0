/* Linear thermo-elasticity at a point, and the matrix, loads and stresses that it makes. A
 * displacement (m) or a load (N) has three numbers for each unknown. */
#pragma once

#include "base/tensor.h"
#include "solver/assemble.h"

#define UNSTRAINED 20.0 /* C, at which a body has its size and a layer its residual stress */

typedef struct {
    double modulus; /* Pa */
    double poisson_ratio;
    double expansion; /* 1/K */
    double residual;  /* Pa, in its plane, of a thin layer on a rigid base */
} Elastic;

/* What makes the cells grow or shrink by themselves. */
typedef struct {
    const Elastic *media;      /* for each ply */
    const double *temperature; /* C, for each unknown; NULL for UNSTRAINED */
    bool residual;             /* the layers' residual stress acts */
} Misfit;

/* Adds to this rank's entries. */
void hooke_stiffness(const Rows *rows, const Coated *coated, const Elastic *media, double *values);

void hooke_add_misfit(const Coated *coated, const Misfit *misfit, double *load);

enum { CELL_CORNERS = 6 };

/* A stress (Pa) that is linear in a cell: at the four corners of a tetrahedron, or at the three
 * lower and then the three upper ones of a prism. */
typedef struct {
    Tensor at[CELL_CORNERS];
    Tensor mean;
} CellStress;

/* For each cell. The caller frees them. */
CellStress *hooke_stresses(const Coated *coated, const Misfit *misfit, const double *displacement);

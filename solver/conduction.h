/* Heat conduction at a point, and the matrices that it makes. */
#pragma once

#include "solver/physics.h"
#include "solver/rows.h"

/* With typical conductivities, the joints, and typical films on the whole free surface. Each makes
 * `*matrix` if it is NULL. */
PetscErrorCode conduction_matrix(const Rows *rows, const Coated *coated, const Physics *physics,
                                 Mat *matrix);
PetscErrorCode capacity_matrix(const Rows *rows, const Coated *coated, const Physics *physics,
                               Mat *matrix);

/* A field at a point. The slope may be along any three axes. */
typedef struct {
    double value, slope[3];
} FieldPoint;

/* What the matrix leaves out of k(T) times the slope of a rise, along the same axes. With a
 * `change`, its derivative along that instead. */
static inline void conduction_excess(const Curve *conductivity, double typical, double ambient,
                                     const FieldPoint *rise, const FieldPoint *change,
                                     double excess[3]) {
    double rate = 0, beyond = curve_at(conductivity, ambient + rise->value, &rate) - typical;
    for (int i = 0; i < 3; i++)
        excess[i] = change ? beyond * change->slope[i] + rate * change->value * rise->slope[i]
                           : beyond * rise->slope[i];
}

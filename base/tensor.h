/* Symmetric tensors of stress. */
#pragma once

#include "base/vector.h"

enum { TENSOR_PARTS = 6 };

/* In VTK's order: xx, yy, zz, xy, yz, xz. */
typedef struct {
    double part[TENSOR_PARTS];
} Tensor;

/* sum += factor * tensor */
static inline void tensor_add(Tensor *sum, double factor, const Tensor *tensor) {
    for (int i = 0; i < TENSOR_PARTS; i++) sum->part[i] += factor * tensor->part[i];
}

static inline void tensor_times(const Tensor *tensor, const double a[3], double out[3]) {
    const double *s = tensor->part;
    out[0] = s[0] * a[0] + s[3] * a[1] + s[5] * a[2];
    out[1] = s[3] * a[0] + s[1] * a[1] + s[4] * a[2];
    out[2] = s[5] * a[0] + s[4] * a[1] + s[2] * a[2];
}

/* By the least rotation that takes one unit vector to another, which is not its opposite. */
Tensor tensor_turn(const Tensor *tensor, const double from[3], const double to[3]);

double tensor_von_mises(const Tensor *tensor);

/* The largest principal value. */
double tensor_largest(const Tensor *tensor);

/* Mohr's circle of the stresses that act within a plane. */
typedef struct {
    double centre, radius;
} Circle;

Circle tensor_in_plane(const Tensor *tensor, const double normal[3]);

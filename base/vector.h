/* Small geometry on plain arrays, and the unit factors that formulas need. */
#pragma once

#include <glib.h>
#include <math.h>

#define MM 1e-3
#define MICRON 1e-6
#define DEGREE (G_PI / 180)
#define MPA 1e6
#define MINUTE 60.0
#define ZERO_CELSIUS 273.15

static inline double square(double x) {
    return x * x;
}

static inline double dot2(const double a[2], const double b[2]) {
    return a[0] * b[0] + a[1] * b[1];
}

static inline double cross2(const double a[2], const double b[2]) {
    return a[0] * b[1] - a[1] * b[0];
}

static inline double dot3(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double norm3(const double a[3]) {
    return sqrt(dot3(a, a));
}

static inline void subtract3(const double a[3], const double b[3], double out[3]) {
    for (int i = 0; i < 3; i++) out[i] = a[i] - b[i];
}

/* sum += factor * a */
static inline void add_scaled3(double sum[3], double factor, const double a[3]) {
    for (int i = 0; i < 3; i++) sum[i] += factor * a[i];
}

static inline double distance3(const double a[3], const double b[3]) {
    return sqrt(square(a[0] - b[0]) + square(a[1] - b[1]) + square(a[2] - b[2]));
}

static inline void cross3(const double a[3], const double b[3], double out[3]) {
    out[0] = a[1] * b[2] - a[2] * b[1];
    out[1] = a[2] * b[0] - a[0] * b[2];
    out[2] = a[0] * b[1] - a[1] * b[0];
}

/* Scales to unit length and returns the old length. A zero vector stays zero. */
static inline double normalize3(double a[3]) {
    double length = norm3(a);
    for (int i = 0; length > 0 && i < 3; i++) a[i] /= length;
    return length;
}

/* Returns the determinant, and the vectors for which rows[i] . dual[j] is 1 if i = j, else 0. */
static inline double dual_basis3(double rows[3][3], double dual[3][3]) {
    cross3(rows[1], rows[2], dual[0]);
    cross3(rows[2], rows[0], dual[1]);
    cross3(rows[0], rows[1], dual[2]);
    double determinant = dot3(rows[0], dual[0]), inverse = 1 / determinant;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) dual[i][j] *= inverse;
    return determinant;
}

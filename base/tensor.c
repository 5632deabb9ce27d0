#include "base/tensor.h"

static double trace(const Tensor *tensor) {
    return tensor->part[0] + tensor->part[1] + tensor->part[2];
}

static double sum_of_squares(const Tensor *tensor) {
    return dot3(tensor->part, tensor->part) + 2 * dot3(tensor->part + 3, tensor->part + 3);
}

static Tensor deviator(const Tensor *tensor) {
    Tensor rest = *tensor;
    for (int i = 0; i < 3; i++) rest.part[i] -= trace(tensor) / 3;
    return rest;
}

Tensor tensor_turn(const Tensor *tensor, const double from[3], const double to[3]) {
    double cosine = dot3(from, to), rotation[3][3], half[3][3];
    if (cosine > 1 - 1e-12) return *tensor;
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            rotation[i][j] = (i == j) + 2 * to[i] * from[j] -
                             (from[i] + to[i]) * (from[j] + to[j]) / (1 + cosine);
        tensor_times(tensor, rotation[i], half[i]);
    }
    Tensor turned;
    for (int i = 0; i < 3; i++) {
        turned.part[i] = dot3(half[i], rotation[i]);
        turned.part[3 + i] = dot3(half[i], rotation[(i + 1) % 3]);
    }
    return turned;
}

double tensor_von_mises(const Tensor *tensor) {
    Tensor rest = deviator(tensor);
    return sqrt(1.5 * sum_of_squares(&rest));
}

/* The trigonometric root of the deviator's characteristic cubic. */
double tensor_largest(const Tensor *tensor) {
    Tensor rest = deviator(tensor);
    const double *s = rest.part;
    double size = sqrt(sum_of_squares(&rest) / 6);
    double determinant = s[0] * (s[1] * s[2] - square(s[4])) - s[3] * (s[3] * s[2] - s[4] * s[5]) +
                         s[5] * (s[3] * s[4] - s[1] * s[5]);
    double cosine = size > 0 ? determinant / (2 * size * size * size) : 0;
    return trace(tensor) / 3 + 2 * size * cos(acos(CLAMP(cosine, -1, 1)) / 3);
}

/* From the trace and the norm of the part within the plane, which need no axes. */
Circle tensor_in_plane(const Tensor *tensor, const double normal[3]) {
    double traction[3];
    tensor_times(tensor, normal, traction);
    double across = dot3(traction, normal), centre = (trace(tensor) - across) / 2;
    double squares = sum_of_squares(tensor) - 2 * dot3(traction, traction) + square(across);
    return (Circle){centre, sqrt(fmax(squares / 2 - square(centre), 0))};
}

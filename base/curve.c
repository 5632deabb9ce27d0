#include "base/curve.h"

static size_t size_of(int count) {
    return sizeof(Curve) + (size_t)count * 2 * sizeof(double);
}

Curve *curve_constant(double y) {
    Curve *curve = g_malloc0(size_of(1));
    curve->count = 1;
    curve->row[0].y = y;
    return curve;
}

Curve *curve_copy(const Curve *curve) {
    return g_memdup2(curve, size_of(curve->count));
}

Curve *curve_from_value(const Value *value, double x_factor) {
    if (!value) return NULL;
    if (value->type == VALUE_NUMBER) return curve_constant(value->number);
    Curve *curve = g_malloc0(size_of(value->count));
    curve->count = value->count;
    for (int i = 0; i < value->count; i++) {
        curve->row[i].x = value->items[i]->items[0]->number * x_factor;
        curve->row[i].y = value->items[i]->items[1]->number;
    }
    return curve;
}

double curve_at(const Curve *curve, double x, double *slope) {
    int above = 0;
    while (above < curve->count && curve->row[above].x < x) above++;
    if (slope) *slope = 0;
    if (above == 0) return curve->row[0].y;
    if (above == curve->count) return curve->row[above - 1].y;
    double rate = (curve->row[above].y - curve->row[above - 1].y) /
                  (curve->row[above].x - curve->row[above - 1].x);
    if (slope) *slope = rate;
    return curve->row[above].y + rate * (x - curve->row[above].x);
}

double curve_integral(const Curve *curve, double from, double to) {
    double sum = 0;
    for (int i = 0; i <= curve->count && from < to; i++) {
        double end = i < curve->count ? MIN(curve->row[i].x, to) : to;
        if (end <= from) continue;
        sum += (end - from) * curve_at(curve, (from + end) / 2, NULL);
        from = end;
    }
    return sum;
}

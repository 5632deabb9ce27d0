/* With the pressure p, the chip's speed Vc, the cutting speed V and the temperature T:
 *
 *     depth's rate = A p Vc exp(-B / T)      at a point, after Usui, Shirakashi and Kitagawa (1984)
 *     life = C exp(B / T) / V                with T the rake contact's mean
 */
#include "cutting/wear.h"

#include "base/vector.h"

/* What the ratios are taken against. Any would do. */
#define REFERENCE_TEMPERATURE (1000 + ZERO_CELSIUS)
#define REFERENCE_SPEED (100 / MINUTE)
#define REFERENCE_PRESSURE (1000 * MPA)

#define LEAST_SPAN 20.0 /* K; an estimate of what the scatter of lives would hide */

double wear_intensity(double rubbing, double temperature, double activation) {
    return temperature > 0 ? rubbing * exp(-activation / temperature) : 0;
}

double wear_relative_rate(double intensity, double activation) {
    return intensity /
           wear_intensity(REFERENCE_PRESSURE * REFERENCE_SPEED, REFERENCE_TEMPERATURE, activation);
}

double wear_relative_life(double speed, double temperature, double activation) {
    return REFERENCE_SPEED / speed *
           exp(activation * (1 / temperature - 1 / REFERENCE_TEMPERATURE));
}

double wear_reference_life(double logarithm, double activation) {
    return exp(logarithm + activation / REFERENCE_TEMPERATURE) / REFERENCE_SPEED;
}

double wear_crater_limit(double feed) {
    return 0.06 * MM + 0.3 * feed;
}

double wear_fit_activation(const WearPoint *points, int count) {
    double mean = 0, coolest = INFINITY, hottest = 0, product = 0, squares = 0;
    for (const WearPoint *point = points; point < points + count; point++) {
        mean += 1 / point->temperature / count;
        coolest = fmin(coolest, point->temperature);
        hottest = fmax(hottest, point->temperature);
    }
    for (const WearPoint *point = points; point < points + count; point++) {
        product += (1 / point->temperature - mean) * point->logarithm;
        squares += square(1 / point->temperature - mean);
    }
    return hottest - coolest >= LEAST_SPAN ? product / squares : NAN;
}

double wear_fit_constant(const WearPoint *points, int count, double activation, double *miss) {
    double constant = 0;
    for (const WearPoint *point = points; point < points + count; point++)
        constant += (point->logarithm - activation / point->temperature) / count;
    for (const WearPoint *point = points; point < points + count; point++)
        *miss =
            fmax(*miss, exp(fabs(point->logarithm - activation / point->temperature - constant)));
    return constant;
}

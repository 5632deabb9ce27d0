/* Roughing leaves a share k of the stock P as deflection, and spark-out brings it to the tolerance:
 *
 *     time = t0 (1 / k + z ln(k P / tolerance)),      t0 = pi D L u / (stiffness wheel_speed)
 *
 * docs/process.md has the symbols. */
#include "cutting/grinding.h"

#include "base/vector.h"

double grinding_specific_force(double hardness, double grain_half_angle, double grain_wear) {
    return G_PI * tan(grain_half_angle) * hardness / (2 * (1 - grain_wear));
}

double grinding_time_constant(const Grinding *grinding) {
    return G_PI * grinding->diameter * grinding->length * grinding->specific_force /
           (grinding->stiffness * grinding->wheel_speed);
}

GrindingCycle grinding_cycle(const Grinding *grinding, double split) {
    double constant = grinding_time_constant(grinding);
    return (GrindingCycle){split, constant / split,
                           constant * grinding->spark_out_ratio *
                               fmax(log(split * grinding->stock / grinding->tolerance), 0)};
}

GrindingCycle grinding_best_cycle(const Grinding *grinding) {
    /* A deflection within the tolerance needs no spark-out, so there is no gain in going below it.
     */
    return grinding_cycle(
        grinding, fmax(1 / grinding->spark_out_ratio, grinding->tolerance / grinding->stock));
}

double grinding_preloaded_time(const Grinding *grinding) {
    return grinding_cycle(grinding, 1).spark_out;
}

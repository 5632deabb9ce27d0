/* After Zorev, the pressure on the rake contact falls as (1 - x/l)^2. The friction is even while
 * the chip sticks, and then falls with the pressure. */
#include "cutting/traction.h"

#include "base/vector.h"

#define STICKING 0.5 /* of the contact's length, by the laws; an estimate */

FaceForce force_on_face(ForcePair force, double rake_angle) {
    return (FaceForce){force.cutting * cos(rake_angle) - force.thrust * sin(rake_angle),
                       force.cutting * sin(rake_angle) + force.thrust * cos(rake_angle)};
}

ForcePair force_of_face(FaceForce force, double rake_angle) {
    return (ForcePair){force.normal * cos(rake_angle) + force.along * sin(rake_angle),
                       force.along * cos(rake_angle) - force.normal * sin(rake_angle)};
}

Traction traction_by_laws(const Cut *cut, const Chip *chip, FaceForce force, double share) {
    double area = chip->width * chip->contact_length, taper = square(1 - share);
    double stuck = force.along / area / (STICKING + (1 - STICKING) / 3);
    return (Traction){3 * force.normal / area * taper,
                      stuck * fmin(taper / square(1 - STICKING), 1), cut->speed / chip->compression,
                      NAN};
}

/* Straight between the middles of the strips. */
static double friction_of_lane(const Rubbing *rake, const Strips *strips, double share) {
    const double *start = strips->start;
    int i = 0;
    while (i + 2 < strips->count && (start[i + 1] + start[i + 2]) / 2 < share) i++;
    double step = (2 * share - start[i] - start[i + 1]) / (start[i + 2] - start[i]);
    step = CLAMP(step, 0, 1);
    return (1 - step) * rake->strip[i].stress + step * rake->strip[i + 1].stress;
}

Traction traction_predicted(const Prediction *prediction, double across, double share) {
    LanePair pair = prediction_lanes_at(prediction, across);
    const Strips *strips = &prediction->regime.rake;
    double onward = CLAMP(pair.onward, 0, 1);
    Traction sum = {0};
    for (int side = 0; side < 2; side++) {
        const Rubbing *rake = &prediction->lanes[pair.first + side].rake;
        double weight = side ? onward : 1 - onward;
        sum.pressure += weight * rubbing_pressure_at(rake, share);
        sum.friction += weight * friction_of_lane(rake, strips, share);
        sum.speed += weight * rake->speed;
        sum.rise += weight * rubbing_rise_at(rake, strips, share);
    }
    return sum;
}

double traction_mean_rise(const Prediction *prediction, double across, int contact) {
    LanePair pair = prediction_lanes_at(prediction, across);
    const Lane *lanes = prediction->lanes + pair.first;
    double onward = CLAMP(pair.onward, 0, 1);
    if (contact == RAKE)
        return (1 - onward) * lanes[0].rake.mean_rise + onward * lanes[1].rake.mean_rise;
    return (1 - onward) * lanes[0].land.mean_rise + onward * lanes[1].land.mean_rise;
}

/* The rake face in section, square to the edge. */
#pragma once

#include <stdbool.h>

enum { RAKE_POINTS = 32 };

/* Straight between its points, and level beyond the last. The hone is not drawn. */
typedef struct {
    int count;                    /* at least 1: the edge */
    double point[RAKE_POINTS][2]; /* m: inward from the edge, and the height z */
} RakeProfile;

/* A profile in a catalogue's terms, from the edge inward. Widths (m) are seen from above, and are 0
 * for a part that is absent. Angles (rad) count from the insert's top plane. */
typedef struct {
    double chamfer_width, chamfer_angle; /* it rises inward */
    double land_width, land_angle;       /* it falls inward if the angle is positive */
    double groove_width, groove_angle;   /* the angle is that of its front wall */
} RakeShape;

/* Whether it has more than a chamfer. */
static inline bool rake_shape_is_moulded(const RakeShape *shape) {
    return shape->land_width + shape->groove_width > 0;
}

/* The highest point of chamfer and land, and the face behind a groove, are at z = 0. */
RakeProfile rake_profile_of_shape(const RakeShape *shape);

/* The nearest such description of any profile. */
RakeShape rake_profile_shape(const RakeProfile *profile);

/* Whether it is anything but level. */
bool rake_shape_has_relief(const RakeShape *shape);

double rake_profile_height(const RakeProfile *profile, double inward);

/* The angle (rad) by which the face falls after a point. */
double rake_profile_fall(const RakeProfile *profile, int index);

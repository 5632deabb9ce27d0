/* The way of one lane's chip over a rake face that is not flat. */
#pragma once

#include "cutting/rake_profile.h"

typedef struct {
    double rake_angle; /* rad, the mean that the chip meets while it forms */
    double longest;    /* m from the edge, where it lifts off; INFINITY if it never has to */
    double lands_at;   /* m, where a straight chip would meet the face again; likewise */
} ChipPath;

/* `tilt` (rad) is the rake angle of the insert's top plane. The edge's radius and the uncut
 * thickness are in m. */
ChipPath chip_path_find(const RakeProfile *profile, double tilt, double radius, double thickness);

#include "cutting/rake_profile.h"

#include "base/vector.h"

#define FRONT_WALL (2.0 / 3)      /* of a groove's width; an estimate, after moulded inserts */
#define SAME_SLOPE (1.5 * DEGREE) /* faces that differ by less are described as one */

static void add_point(RakeProfile *profile, double width, double rise) {
    const double *last = profile->point[profile->count - 1];
    double *next = profile->point[profile->count++];
    next[0] = last[0] + width;
    next[1] = last[1] + rise;
}

RakeProfile rake_profile_of_shape(const RakeShape *shape) {
    double chamfer = shape->chamfer_width * tan(shape->chamfer_angle),
           land = -shape->land_width * tan(shape->land_angle);
    RakeProfile profile = {1, {{0, -chamfer - fmax(land, 0)}}};
    if (shape->chamfer_width > 0) add_point(&profile, shape->chamfer_width, chamfer);
    if (shape->land_width > 0 && (land != 0 || shape->groove_width > 0))
        add_point(&profile, shape->land_width, land);
    if (shape->groove_width > 0) {
        double front = FRONT_WALL * shape->groove_width;
        add_point(&profile, front, -front * tan(shape->groove_angle));
        add_point(&profile, shape->groove_width - front, -profile.point[profile.count - 1][1]);
    }
    return profile;
}

double rake_profile_fall(const RakeProfile *profile, int index) {
    if (index + 1 >= profile->count) return 0;
    const double *from = profile->point[index], *to = profile->point[index + 1];
    return atan2(from[1] - to[1], to[0] - from[0]);
}

/* The last point of the straight face that begins at a point. */
static int end_of_face(const RakeProfile *profile, int first) {
    int end = first;
    while (end + 1 < profile->count &&
           fabs(rake_profile_fall(profile, end) - rake_profile_fall(profile, first)) < SAME_SLOPE)
        end++;
    return end;
}

static double width_between(const RakeProfile *profile, int first, int last) {
    return profile->point[last][0] - profile->point[first][0];
}

/* A groove falls, may have a level floor, and ends where it stops rising. */
static void describe_groove(const RakeProfile *profile, int first, RakeShape *shape) {
    int end = first;
    double steepest = 0;
    for (; end + 1 < profile->count && rake_profile_fall(profile, end) > -SAME_SLOPE; end++)
        steepest = fmax(steepest, rake_profile_fall(profile, end));
    while (rake_profile_fall(profile, end) <= -SAME_SLOPE) end++;
    if (steepest < SAME_SLOPE) return;
    shape->groove_angle = steepest;
    shape->groove_width = width_between(profile, first, end);
}

RakeShape rake_profile_shape(const RakeProfile *profile) {
    RakeShape shape = {0};
    int first = 0;
    if (rake_profile_fall(profile, 0) <= -SAME_SLOPE) {
        first = end_of_face(profile, 0);
        shape.chamfer_width = width_between(profile, 0, first);
        shape.chamfer_angle = -rake_profile_fall(profile, 0);
    }

    /* A land ends where the face falls away, or else is a slope that leads to a level face. */
    int end = end_of_face(profile, first);
    double fall = rake_profile_fall(profile, first);
    bool falls_away = rake_profile_fall(profile, end) > fall + SAME_SLOPE,
         is_last = end_of_face(profile, end) + 1 == profile->count &&
                   fabs(rake_profile_fall(profile, end)) < SAME_SLOPE;
    if (falls_away || (is_last && fabs(fall) >= SAME_SLOPE)) {
        shape.land_width = width_between(profile, first, end);
        shape.land_angle = fall;
        first = end;
    }
    describe_groove(profile, first, &shape);
    return shape;
}

bool rake_shape_has_relief(const RakeShape *shape) {
    return shape->chamfer_width > 0 || shape->groove_width > 0 ||
           (shape->land_width > 0 && shape->land_angle != 0);
}

double rake_profile_height(const RakeProfile *profile, double inward) {
    for (int i = 1; i < profile->count; i++) {
        const double *from = profile->point[i - 1], *to = profile->point[i];
        if (inward < to[0])
            return from[1] + (to[1] - from[1]) * fmax(inward - from[0], 0) / (to[0] - from[0]);
    }
    return profile->point[profile->count - 1][1];
}

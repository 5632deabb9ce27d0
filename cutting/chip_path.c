/* The chip is plastic near the edge, and takes the shape of the face there. Its rake angle is that
 * of the chord from the point of the hone at which the metal parts, to the point of the face that
 * is FORMING uncut thicknesses higher. What passes under the first point is the hone's own force.
 *
 * The chip then runs straight on along that chord, and lifts off where the face has fallen away
 * from it by more than it can sag. Metal that stands before a chamfer fills it, so the chip never
 * leaves at a more negative angle than that of the insert's top plane. */
#include "cutting/chip_path.h"

#include "base/vector.h"

/* Estimates. The first two follow the average rake angle of Manjunathaiah and Endres (2000), as
 * recalled. */
#define PARTING (37 * DEGREE) /* round the hone, from its lowest point */
#define FORMING 2.0           /* uncut thicknesses */
#define SAG 0.1               /* uncut thicknesses */
#define FAR 1.0               /* m, beyond any contact */

/* A point of the face as the cut sees it, from the sharp edge. */
typedef struct {
    double height; /* m, along the uncut thickness */
    double back;   /* m, along the cutting speed; it grows on a positive rake */
    double inward; /* m, on the insert */
} FacePoint;

/* One past the last point is far out on the level face. */
static FacePoint face_point(const RakeProfile *profile, double tilt, int index) {
    const double *point = profile->point[MIN(index, profile->count - 1)];
    double inward = index < profile->count ? point[0] : FAR, down = profile->point[0][1] - point[1];
    return (FacePoint){inward * cos(tilt) - down * sin(tilt), inward * sin(tilt) + down * cos(tilt),
                       inward};
}

static FacePoint between(FacePoint from, FacePoint to, double share) {
    return (FacePoint){from.height + share * (to.height - from.height),
                       from.back + share * (to.back - from.back),
                       from.inward + share * (to.inward - from.inward)};
}

/* Also gives the index of the first point beyond. */
static FacePoint at_height(const RakeProfile *profile, double tilt, double height, int *next) {
    for (*next = 1; *next < profile->count; ++*next)
        if (face_point(profile, tilt, *next).height > height) break;
    FacePoint from = face_point(profile, tilt, *next - 1), to = face_point(profile, tilt, *next);
    return between(from, to, (height - from.height) / (to.height - from.height));
}

static double chord_angle(const RakeProfile *profile, double tilt, double radius,
                          double thickness) {
    double first = tilt + rake_profile_fall(profile, 0), hone_top = radius * (1 + sin(first));
    double low = fmin(radius * (1 - cos(PARTING)), hone_top), high = low + FORMING * thickness;
    /* The hone lies behind the point at which it joins the face. */
    double on_hone = fmin(high, hone_top), back = sqrt(fmax(low * (2 * radius - low), 0)) -
                                                  sqrt(fmax(on_hone * (2 * radius - on_hone), 0));
    int unused = 0;
    back += at_height(profile, tilt, high, &unused).back -
            at_height(profile, tilt, on_hone, &unused).back;
    return atan2(back, high - low);
}

ChipPath chip_path_find(const RakeProfile *profile, double tilt, double radius, double thickness) {
    ChipPath path = {chord_angle(profile, tilt, radius, thickness), INFINITY, INFINITY};
    int next = 0;
    FacePoint from = at_height(profile, tilt, FORMING * thickness, &next);
    double slope = fmax(from.back / from.height, tan(tilt)), sag = SAG * thickness, gap = 0;
    for (; next <= profile->count && isinf(path.lands_at); next++) {
        FacePoint to = face_point(profile, tilt, next);
        double next_gap = gap + (to.back - from.back) - slope * (to.height - from.height);
        if (isinf(path.longest) && next_gap > sag)
            path.longest = between(from, to, (sag - gap) / (next_gap - gap)).inward;
        else if (isfinite(path.longest) && next_gap < sag)
            path.lands_at = between(from, to, (sag - gap) / (next_gap - gap)).inward;
        from = to;
        gap = fmax(next_gap, 0); /* a face that rises lifts the chip with it */
    }
    return path;
}

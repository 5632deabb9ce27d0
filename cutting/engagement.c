#include "cutting/engagement.h"

#include "base/vector.h"

static bool check_reach(const Outline *outline, double depth, double approach_angle, Error *error) {
    double corner = outline_angle(outline, 0), direction[2], longest = outline->radius[0];
    if (!outline->round) {
        if (approach_angle + corner > G_PI + 1e-6)
            return error_key(error, "cut.approach_angle",
                             "at an approach angle of %g degrees the minor edge would rub; this "
                             "insert allows up to %.4g",
                             approach_angle / DEGREE, 180 - corner / DEGREE);
        double straight = outline_side(outline, 0, direction) -
                          outline->radius[0] / tan(corner / 2) -
                          outline->radius[1] / tan(outline_angle(outline, 1) / 2);
        longest = outline->radius[0] * (1 - cos(approach_angle)) + straight * sin(approach_angle);
    }
    if (depth > longest * (1 + 1e-9))
        return error_key(error, "cut.depth",
                         "a depth of %g mm is longer than the edge, which reaches %.3g mm at this "
                         "approach angle",
                         depth / MM, longest / MM);
    return true;
}

bool engagement_find(const Outline *outline, double depth, double approach_angle,
                     Engagement *engagement, Error *error) {
    if (!check_reach(outline, depth, approach_angle, error)) return false;
    double radius = outline->radius[0], half = outline_angle(outline, 0) / 2;
    double centre[2] = {radius / tan(half), radius}, arc_depth = radius * (1 - cos(approach_angle));
    bool on_arc = outline->round || depth < arc_depth;
    double turn_left = on_arc ? approach_angle - acos(fmax(1 - depth / radius, -1)) : 0;
    double straight = on_arc ? 0 : (depth - arc_depth) / sin(approach_angle);
    /* With clearance a nose leans along its bisector, and a round flank toward its centre. */
    double lean = outline->round ? G_PI / 2 - approach_angle : half;
    Engagement e = {
        .tip = {centre[0] - radius * sin(approach_angle), centre[1] - radius * cos(approach_angle)},
        .end = {centre[0] - radius * sin(turn_left) + straight,
                centre[1] - radius * cos(turn_left)},
        .nose_centre = {centre[0], centre[1]},
        .nose_radius = radius,
        .tip_line = {cos(lean), sin(lean)},
        .end_tangent = {cos(turn_left), -sin(turn_left)}};
    e.width = hypot(e.end[0] - e.tip[0], e.end[1] - e.tip[1]);
    e.along[0] = e.inward[1] = (e.end[0] - e.tip[0]) / e.width;
    e.along[1] = (e.end[1] - e.tip[1]) / e.width;
    e.inward[0] = -e.along[1];
    e.arc_width = e.width - straight * e.along[0];
    e.approach_angle = outline->round ? asin(depth / e.width) : approach_angle;
    *engagement = e;
    return true;
}

/* How far inward of the chord the edge lies: zero or negative. */
static double edge_offset(const Engagement *e, double across) {
    across = CLAMP(across, 0, e->width);
    if (across >= e->arc_width) return (across - e->width) * e->inward[0] / e->along[0];
    double centre[2] = {e->nose_centre[0] - e->tip[0], e->nose_centre[1] - e->tip[1]};
    return dot2(centre, e->inward) -
           sqrt(fmax(square(e->nose_radius) - square(across - dot2(centre, e->along)), 0));
}

void engagement_point(const Engagement *engagement, double across, double flow, double point[2]) {
    double inward = edge_offset(engagement, across) + flow;
    for (int i = 0; i < 2; i++)
        point[i] =
            engagement->tip[i] + across * engagement->along[i] + inward * engagement->inward[i];
}

void engagement_locate(const Engagement *engagement, const double point[2], double *across,
                       double *flow) {
    double offset[2] = {point[0] - engagement->tip[0], point[1] - engagement->tip[1]};
    *across = dot2(offset, engagement->along);
    *flow = dot2(offset, engagement->inward) - edge_offset(engagement, *across);
}

void engagement_flank_bounds(const Engagement *engagement, const double point[2], double slack,
                             double bounds[3]) {
    double from_tip[2] = {point[0] - engagement->tip[0], point[1] - engagement->tip[1]};
    double to_end[2] = {engagement->end[0] - point[0], engagement->end[1] - point[1]};
    bounds[0] = cross2(from_tip, engagement->tip_line);
    bounds[1] = dot2(to_end, engagement->end_tangent);
    bounds[2] = slack - dot2(from_tip, engagement->inward);
}

typedef struct {
    bool on_face;
    uint64_t label;
} Ground;

typedef struct {
    const Engagement *engagement;
    const Outline *outline;
    Labeller labeller;
    const void *context;
    double across; /* m */
} Path;

static Ground ground_at(const Path *path, double flow) {
    double point[2];
    engagement_point(path->engagement, path->across, flow, point);
    if (!outline_holds(path->outline, point)) return (Ground){false, 0};
    return (Ground){true, path->labeller ? path->labeller(path->context, point) : 0};
}

static bool same_ground(Ground a, Ground b) {
    return a.on_face == b.on_face && a.label == b.label;
}

/* How far the chip travels from `flow` before the ground changes, up to `length`. */
static double stretch_end(const Path *path, Ground ground, double flow, double length, int steps) {
    double beyond = flow;
    do {
        flow = beyond;
        if (flow >= length) return length;
        beyond = fmin(flow + length / steps, length);
    } while (same_ground(ground, ground_at(path, beyond)));
    for (int i = 0; i < 16; i++) {
        double middle = (flow + beyond) / 2;
        *(same_ground(ground, ground_at(path, middle)) ? &flow : &beyond) = middle;
    }
    return beyond;
}

void engagement_contact_end(const Engagement *engagement, const Outline *outline, double length,
                            double point[2]) {
    Path path = {engagement, outline, NULL, NULL, engagement->width / 2};
    engagement_point(engagement, path.across, stretch_end(&path, (Ground){true, 0}, 0, length, 16),
                     point);
}

double engagement_longest_path(const Engagement *engagement, const Outline *outline,
                               double length) {
    enum { COLUMNS = 24 };
    double longest = 0, point[2];
    for (int column = 0; column < COLUMNS && longest < length; column++) {
        double inside = 0, outside = length, flow = length;
        for (; outside - inside > 1e-12 + 1e-12 * inside; flow = (inside + outside) / 2) {
            engagement_point(engagement, (column + 0.5) / COLUMNS * engagement->width, flow, point);
            *(outline_depth(outline, point) >= -1e-12 ? &inside : &outside) = flow;
        }
        longest = fmax(longest, inside);
    }
    return longest;
}

static void add_share(GArray *shares, Share share) {
    for (guint i = 0; i < shares->len; i++)
        if (g_array_index(shares, Share, i).label == share.label) {
            g_array_index(shares, Share, i).share += share.share;
            return;
        }
    g_array_append_val(shares, share);
}

GArray *engagement_shares(const Engagement *engagement, const Outline *outline, double length,
                          Labeller labeller, const void *context) {
    int columns = labeller ? 64 : 24;
    GArray *shares = g_array_new(FALSE, FALSE, sizeof(Share));
    for (int column = 0; column < columns; column++) {
        Path path = {engagement, outline, labeller, context,
                     (column + 0.5) / columns * engagement->width};
        for (double flow = 0; flow < length;) {
            Ground ground = ground_at(&path, fmax(flow, 1e-6 * length));
            double end =
                stretch_end(&path, ground, fmax(flow, 1e-6 * length), length, labeller ? 12 : 3);
            if (ground.on_face)
                add_share(shares, (Share){ground.label, (end - flow) / length / columns});
            flow = end;
        }
    }
    return shares;
}

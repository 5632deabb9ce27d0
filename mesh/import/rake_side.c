#include "mesh/import/rake_side.h"

#include <string.h>

#include "base/vector.h"

#define MOST_TILT (20 * DEGREE) /* holders tilt an insert by up to about 15 */

/* Each of these votes 1 for a rake face at the top of the slab, -1 for the bottom, or 0. */
static int add_needs(double for_top, double for_bottom, double margin) {
    return (for_top > for_bottom + margin) - (for_bottom > for_top + margin);
}

static int by_clearance(const Piece *insert, const Slab *slab) {
    double axes[3][3], third = slab->thickness / 3;
    memcpy(axes[2], slab->axis, sizeof axes[2]);
    complete_axes(axes);
    Span span = piece_span(insert, slab->axis);
    g_autoptr(GArray) top = piece_plan(insert, axes, (Span){span.high - third, INFINITY}),
                      bottom = piece_plan(insert, axes, (Span){-INFINITY, span.low + third});
    return add_needs(hull_area(top), hull_area(bottom), 0.03 * hull_area(top));
}

static int by_support(const Piece *insert, const Slab *slab, const Piece *others) {
    Span span = piece_span(insert, slab->axis);
    double above = 0, below = 0;
    for (guint i = 0; i < others->points->len; i++) {
        const double *point = PIECE_POINT(others, i);
        if (distance3(point, insert->centre) > 2 * slab->length) continue;
        above = fmax(above, dot3(point, slab->axis) - span.high);
        below = fmax(below, span.low - dot3(point, slab->axis));
    }
    return add_needs(below, above, 0.2 * slab->thickness);
}

static int by_point(const Piece *insert, const Slab *slab, const double point[3]) {
    Span span = piece_span(insert, slab->axis);
    double height = dot3(point, slab->axis), slack = 0.3 * slab->thickness;
    return (fabs(height - span.high) < slack) - (fabs(height - span.low) < slack);
}

static int by_relief(const Piece *insert, const Slab *slab) {
    Span span = piece_span(insert, slab->axis);
    double skin = 0.02 * slab->thickness,
           top = piece_flat_area(insert, slab->axis, (Span){span.high - skin, INFINITY}),
           bottom = piece_flat_area(insert, slab->axis, (Span){-INFINITY, span.low + skin});
    return add_needs(bottom, top, 0.04 * fmax(top, bottom));
}

static int by_detail(const Piece *insert, const Slab *slab) {
    double middle = dot3(insert->centre, slab->axis), above = 0;
    for (guint i = 0; i < insert->points->len; i++)
        above += dot3(PIECE_POINT(insert, i), slab->axis) > middle;
    return add_needs(above, insert->points->len - above, 0.25 * insert->points->len);
}

static int choose_side(const Piece *insert, const Slab *slab, const Piece *others,
                       const Placement *placement, const char **reason) {
    int side = 0;
    *reason = NULL;
    if (!isnan(placement->corner[0]) && (side = by_point(insert, slab, placement->corner)))
        return side;
    *reason = "the wider side";
    if ((side = by_clearance(insert, slab))) return side;
    *reason = "the side away from the other bodies";
    if ((side = by_support(insert, slab, others))) return side;
    *reason = NULL;
    if (slab->axis[2] > cos(MOST_TILT) && by_point(insert, slab, (double[]){0, 0, 0}) > 0) return 1;
    *reason = "the side that is less flat";
    if ((side = by_relief(insert, slab))) return side;
    *reason = "the side with more detail";
    if ((side = by_detail(insert, slab))) return side;
    *reason = "either of two like sides";
    return 1;
}

/* A face that is already square to the direction is taken as meant, unless it is a small one. */
static bool level(const Piece *insert, const double toward[3], Slab *slab) {
    if (!piece_slab_toward(insert, toward, MOST_TILT, slab)) return false;
    const Span anywhere = {-INFINITY, INFINITY};
    if (piece_flat_area(insert, toward, anywhere) >
        0.25 * piece_flat_area(insert, slab->axis, anywhere))
        piece_slab_toward(insert, toward, 0.3 * DEGREE, slab);
    return true;
}

bool rake_side_find(const Piece *insert, const Piece *others, const Placement *placement,
                    RakeSide *side, Error *error) {
    bool given = !isnan(placement->rake[0]);
    double toward[3] = {0, 0, 1};
    if (given) memcpy(toward, placement->rake, sizeof toward);
    if (normalize3(toward) == 0)
        return error_key(error, "insert.rake_direction", "rake_direction has no length");
    Slab thinnest = piece_slab(insert), slab = thinnest;
    bool levelled = level(insert, toward, &slab),
         on_its_side = slab_is_plate(&thinnest) && fabs(dot3(thinnest.axis, toward)) < 0.9;
    if (given && !levelled && insert->panes->len)
        return error_key(error, "insert.rake_direction",
                         "no flat face of the insert is within %.0f degrees of square to "
                         "rake_direction; leave it out, and it is found from the shape",
                         MOST_TILT / DEGREE);
    if (given && !levelled) memcpy(slab.axis, toward, sizeof toward);

    *side = (RakeSide){0};
    const Slab *likelier = on_its_side ? &thinnest : &slab;
    int sign = choose_side(insert, likelier, others, placement, &side->reason);
    add_scaled3(side->likelier, sign, likelier->axis);
    memcpy(side->direction, given ? slab.axis : side->likelier, sizeof side->direction);
    side->doubtful = given && (on_its_side || by_clearance(insert, &slab) < 0);
    side->tilt = acos(CLAMP(dot3(side->direction, toward), -1, 1));
    if (side->tilt < 1e-7) memcpy(side->direction, toward, sizeof toward);
    if (given || side->tilt < MOST_TILT) side->reason = NULL;
    return true;
}

#include "mesh/import/frame.h"

#include <string.h>

#include "base/vector.h"
#include "mesh/import/rake_side.h"
#include "mesh/import/trace.h"

#define EDGE_SLACK (8 * DEGREE) /* between a given direction and the edge that it means */

/* The insert seen from above, along axes that have the file's own origin. */
typedef struct {
    const Piece *insert;
    double axes[3][3];
    Outline outline;
    double length;          /* m */
    double start[2];        /* m: the given corner, or the file's origin */
    bool start_on_top;      /* it is about as high as the rake face */
    bool held;              /* the file has a holder, */
    double holder[2];       /* whose centre (m) is here */
    const Placement *given; /* what the case says */
} TopView;

/* A corner, and which of its sides is the main edge. */
typedef struct {
    int corner;
    int hand; /* 1 for the side that leaves it anticlockwise, or -1 */
    double edge[2];
} Choice;

static void in_plan(const TopView *plan, const double point[3], double place[2]) {
    for (int i = 0; i < 2; i++) place[i] = dot3(point, plan->axes[i]);
}

static double apart(const double a[2], const double b[2]) {
    return hypot(a[0] - b[0], a[1] - b[1]);
}

static Choice choice_of(const Outline *outline, int corner, int hand) {
    Choice choice = {corner, hand, {0, 0}};
    outline_side(outline, hand > 0 ? corner : (corner + outline->count - 1) % outline->count,
                 choice.edge);
    for (int i = 0; i < 2; i++) choice.edge[i] *= hand;
    return choice;
}

/* The plan's x is the given edge direction, or the file's x. */
static bool runs_along_x(const Choice *choice) {
    return choice->edge[0] > cos(EDGE_SLACK);
}

static bool is_at_start(const TopView *plan, const Choice *choice) {
    return plan->start_on_top &&
           apart(plan->outline.corner[choice->corner], plan->start) < 0.25 * plan->length;
}

/* A mesh is finest, and a solid has most edges, where its maker meant it to cut. */
static double detail_at(const TopView *plan, const Choice *choice) {
    const double *corner = plan->outline.corner[choice->corner];
    double reach = 0.12 * plan->length, place[2];
    double centre[2] = {corner[0] + reach * choice->edge[0], corner[1] + reach * choice->edge[1]};
    int count = 0;
    for (guint i = 0; i < plan->insert->points->len; i++) {
        in_plan(plan, PIECE_POINT(plan->insert, i), place);
        count += apart(place, centre) < 0.95 * reach;
    }
    return count;
}

enum { MERITS = 9 };

/* The earlier ones decide. Measures are rounded, so that like corners tie. */
static void list_merits(const TopView *plan, const Choice *choice, double merits[MERITS]) {
    const double *corner = plan->outline.corner[choice->corner];
    double inward[2] = {plan->holder[0] - corner[0], plan->holder[1] - corner[1]}, furthest = 0;
    for (int i = 0; i < plan->outline.count; i++)
        furthest = fmax(furthest, apart(plan->outline.corner[i], plan->holder));
    double reach = hypot(inward[0], inward[1]),
           sharpness = -outline_angle(&plan->outline, choice->corner);
    const double list[MERITS] = {
        isnan(plan->given->corner[0]) ? 0 : -round(apart(corner, plan->start) / MICRON),
        !isnan(plan->given->edge[0]) && runs_along_x(choice),
        plan->held && reach > furthest - 0.3 * plan->length,
        is_at_start(plan, choice) * (1 + runs_along_x(choice)),
        round(sharpness / (2.5 * DEGREE)),
        plan->held ? round(reach / (0.1 * MM)) : 0,
        plan->held ? round(5 * dot2(inward, choice->edge) / reach) : 0,
        floor(log2(1 + detail_at(plan, choice) / 20)),
        choice->edge[0] + 0.5 * (choice->hand > 0) + 0.01 * choice->edge[1]};
    memcpy(merits, list, sizeof list);
}

static Choice choose_corner(const TopView *plan) {
    Choice best = {0};
    double best_merits[MERITS] = {-INFINITY};
    for (int i = 0; i < 2 * plan->outline.count; i++) {
        Choice choice = choice_of(&plan->outline, i / 2, i % 2 ? -1 : 1);
        double merits[MERITS];
        list_merits(plan, &choice, merits);
        int m = 0;
        while (m + 1 < MERITS && merits[m] == best_merits[m]) m++;
        if (merits[m] <= best_merits[m]) continue;
        best = choice;
        memcpy(best_merits, merits, sizeof merits);
    }
    return best;
}

static bool check_choice(const TopView *plan, const Choice *choice, Error *error) {
    double distance = apart(plan->outline.corner[choice->corner], plan->start);
    if (plan->outline.round) return true;
    if (!isnan(plan->given->corner[0]) && distance > 0.25 * plan->length)
        return error_key(error, "insert.corner",
                         "the nearest corner of the insert is %.3g mm from the given one",
                         distance / MM);
    if (!isnan(plan->given->edge[0]) && !runs_along_x(choice))
        return error_key(error, "insert.edge_direction",
                         "no edge leaves the corner along edge_direction; the one that does best "
                         "is %.0f degrees off",
                         acos(choice->edge[0]) / DEGREE);
    return true;
}

static bool trace(const Piece *insert, TopView *plan, Error *error) {
    g_autoptr(GArray) hull = piece_plan(insert, plan->axes, (Span){-INFINITY, INFINITY});
    plan->length = hull_length(hull);
    if (!(plan->length > 0.5 * MM && plan->length < 3))
        return error_key(error, "insert.file",
                         "the body in the file is %.3g mm across, which is not an insert; check "
                         "its units, and correct them by insert.file_scale",
                         plan->length / MM);
    return trace_outline(hull, &plan->outline) ||
           error_key(error, "insert.file",
                     "seen from its rake face, the body in the file is neither round nor has "
                     "straight edges, so it is no turning insert");
}

/* A round insert has no corner of its own, so its nose is turned away from a holder. */
static bool face_holder(TopView *plan) {
    Choice choice = choose_corner(plan);
    if (!plan->outline.round || !plan->held || !isnan(plan->given->edge[0]) ||
        (is_at_start(plan, &choice) && isnan(plan->given->corner[0])))
        return false;
    const double *centre = plan->outline.centre, *far = plan->holder, *near = centre;
    if (!isnan(plan->given->corner[0])) far = centre, near = plan->start;
    double turn = atan2(far[1] - near[1], far[0] - near[0]) - G_PI / 4, x[3] = {0};
    add_scaled3(x, cos(turn), plan->axes[0]);
    add_scaled3(x, sin(turn), plan->axes[1]);
    memcpy(plan->axes[0], x, sizeof x);
    cross3(plan->axes[2], x, plan->axes[1]);
    return true;
}

static bool draw_plan(const Piece *insert, const Piece *holder, const double start[3],
                      TopView *plan, Error *error) {
    Span span = piece_span(insert, plan->axes[2]);
    double below = span.high - dot3(start, plan->axes[2]);
    plan->start_on_top = fabs(below) <= 0.3 * (span.high - span.low);
    plan->held = holder->points->len > 0;
    in_plan(plan, start, plan->start);
    in_plan(plan, holder->centre, plan->holder);
    if (!trace(insert, plan, error)) return false;
    return plan->start_on_top || isnan(plan->given->corner[0]) ||
           error_key(error, "insert.corner",
                     "the corner is %.3g mm from the top of the body along rake_direction, but "
                     "must lie on the rake face",
                     fabs(below) / MM);
}

static bool set_axes(const double rake[3], TopView *plan, Error *error) {
    memcpy(plan->axes[2], rake, sizeof plan->axes[2]);
    complete_axes(plan->axes);
    if (isnan(plan->given->edge[0])) return true;
    double *x = plan->axes[0];
    memcpy(x, plan->given->edge, sizeof plan->axes[0]);
    normalize3(x);
    add_scaled3(x, -dot3(x, rake), rake);
    if (normalize3(x) < 0.5)
        return error_key(
            error, "insert.edge_direction",
            "edge_direction and rake_direction must be two directions at about a right angle");
    cross3(rake, x, plan->axes[1]);
    return true;
}

/* Moves the outline and the axes to the chosen corner, at a height. */
static void adopt(const TopView *plan, const Choice *choice, double height,
                  ImportedGeometry *imported) {
    const Outline *traced = &plan->outline;
    const double *corner = traced->corner[choice->corner], *x = choice->edge,
                 y[2] = {-choice->hand * x[1], choice->hand * x[0]};
    for (int i = 0; i < 3; i++) {
        imported->origin[i] =
            corner[0] * plan->axes[0][i] + corner[1] * plan->axes[1][i] + height * plan->axes[2][i];
        imported->axis[0][i] = x[0] * plan->axes[0][i] + x[1] * plan->axes[1][i];
        imported->axis[1][i] = y[0] * plan->axes[0][i] + y[1] * plan->axes[1][i];
        imported->axis[2][i] = plan->axes[2][i];
    }
    Outline *outline = &imported->outline;
    *outline = (Outline){.count = traced->count, .round = traced->round};
    for (int i = 0; i < traced->count; i++) {
        int from = (choice->corner + traced->count + choice->hand * i) % traced->count;
        double offset[2] = {traced->corner[from][0] - corner[0],
                            traced->corner[from][1] - corner[1]};
        outline->corner[i][0] = dot2(offset, x);
        outline->corner[i][1] = i < 2 ? 0 : dot2(offset, y);
        outline->radius[i] = traced->radius[from];
        for (int axis = 0; axis < 2; axis++)
            outline->centre[axis] += outline->corner[i][axis] / traced->count;
    }
}

/* From the cutting edge at a corner to the top of the land behind it. */
static Span edge_heights(const Piece *insert, const TopView *plan, const Choice *choice) {
    const Outline *outline = &plan->outline;
    Span body = piece_span(insert, plan->axes[2]), edge = {-INFINITY, -INFINITY};
    double reach = 1.5 * MM + outline->radius[choice->corner] /
                                  tan(outline_angle(outline, choice->corner) / 2);
    for (guint i = 0; i < insert->points->len; i++) {
        double place[2], height = dot3(PIECE_POINT(insert, i), plan->axes[2]);
        in_plan(plan, PIECE_POINT(insert, i), place);
        if (height < (body.low + body.high) / 2 ||
            apart(place, outline->corner[choice->corner]) > reach)
            continue;
        double depth = outline_depth(outline, place);
        if (depth < 20 * MICRON) edge.low = fmax(edge.low, height);
        if (depth < 0.3 * MM) edge.high = fmax(edge.high, height);
    }
    if (isinf(edge.high)) edge.high = body.high;
    if (isinf(edge.low)) edge.low = edge.high;
    return edge;
}

/* The lower edges of a double-sided insert may stand proud of the pads that it rests on. */
static void find_seat(const Piece *insert, ImportedGeometry *imported) {
    const double *up = imported->axis[2];
    Span body = piece_span(insert, up);
    double seat = body.low, band = 0.01 * (body.high - body.low),
           most = fmax(2 * piece_flat_area(insert, up, (Span){-INFINITY, seat + band}),
                       0.05 * outline_area(&imported->outline));
    for (int step = 1; step < 20; step++) {
        Span heights = {body.low + step * band, body.low + (step + 1) * band};
        double area = piece_flat_area(insert, up, heights);
        if (area <= most) continue;
        most = area;
        seat = piece_flat_height(insert, up, heights);
    }
    imported->thickness = dot3(imported->origin, up) - seat;
}

static void find_underside(const Piece *insert, ImportedGeometry *imported) {
    double inward = INFINITY, bore = INFINITY, *centre = imported->outline.centre;
    for (guint i = 0; i < insert->points->len; i++) {
        double offset[3], point[3];
        subtract3(PIECE_POINT(insert, i), imported->origin, offset);
        for (int axis = 0; axis < 3; axis++) point[axis] = dot3(offset, imported->axis[axis]);
        if (point[2] > -0.7 * imported->thickness) continue;
        inward = fmin(inward, point[1]);
        bore = fmin(bore, apart(point, centre));
    }
    /* The innermost curve of a solid's underside is its hole, unless that is the seat's own rim. */
    if (!imported->is_mesh && bore < 0.6 * (centre[1] - inward)) imported->outline.hole = 2 * bore;
    imported->clearance =
        inward > MICRON ? fmin(atan(inward / imported->thickness), 30 * DEGREE) : 0;
}

static void add_triple(GString *notes, const char *key, const double triple[3], double unit) {
    g_string_append_printf(notes, "%s = [", key);
    for (int i = 0; i < 3; i++)
        g_string_append_printf(notes, "%g%s", round(1e4 * triple[i] / unit) / 1e4 + 0.0,
                               i < 2 ? ", " : "]");
}

static void describe(const ImportedGeometry *imported, const RakeSide *side, bool moved,
                     GString *notes) {
    if (side->doubtful) {
        add_triple(notes, "by its shape the insert has rake_direction", side->likelier, 1);
        g_string_append(notes, ", but the given one is used\n");
    }
    bool tilted = side->tilt > 0.1 * DEGREE;
    if (!tilted && !moved) return;
    if (tilted && side->tilt < 30 * DEGREE)
        g_string_append_printf(notes, "a tilt of %.1f degrees was levelled: ", side->tilt / DEGREE);
    add_triple(notes, "the insert's shape gives corner", imported->origin, MM);
    if (!imported->outline.round)
        g_string_append_printf(notes, " (%.0f degrees, nose radius %.2g mm)",
                               outline_angle(&imported->outline, 0) / DEGREE,
                               imported->outline.radius[0] / MM);
    add_triple(notes, ", edge_direction", imported->axis[0], 1);
    add_triple(notes, " and rake_direction", imported->axis[2], 1);
    if (side->reason) g_string_append_printf(notes, " (%s)", side->reason);
    g_string_append(notes, "; give these keys to confirm or change that\n");
}

bool frame_find(const Piece *insert, const Piece *holder, const Piece *others,
                const Placement *placement, ImportedGeometry *imported, GString *notes,
                Error *error) {
    const double *start = isnan(placement->corner[0]) ? (double[]){0, 0, 0} : placement->corner;
    RakeSide side;
    TopView plan = {.insert = insert, .given = placement};
    if (!rake_side_find(insert, others, placement, &side, error) ||
        !set_axes(side.direction, &plan, error) || !draw_plan(insert, holder, start, &plan, error))
        return false;
    bool turned = face_holder(&plan);
    if (turned && !draw_plan(insert, holder, start, &plan, error)) return false;
    Choice choice = choose_corner(&plan);
    if (!check_choice(&plan, &choice, error)) return false;

    Span edge = edge_heights(insert, &plan, &choice);
    double height = dot3(start, side.direction), top = piece_span(insert, side.direction).high;
    bool at_start = is_at_start(&plan, &choice) || !isnan(placement->corner[0]),
         level = height > edge.low - 0.1 * MM && height < top + 0.1 * MM;
    /* Levelling moves the plane through a point that was only near the corner. */
    bool keeps_height = at_start && level && side.tilt < 1e-7;
    adopt(&plan, &choice, keeps_height ? height : edge.high, imported);
    find_seat(insert, imported);
    find_underside(insert, imported);
    describe(imported, &side, turned || !at_start || !level || !runs_along_x(&choice), notes);
    return true;
}

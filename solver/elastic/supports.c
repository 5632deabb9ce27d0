#include "solver/elastic/supports.h"

#include "solver/assemble.h"
#include "solver/patch.h"

#define RIGID 1e4 /* times the stiffness of the insert's own thickness */

typedef struct {
    int facet;
    double height, area; /* m, m2 */
} Pad;

static int by_height(const void *first, const void *second) {
    const Pad *a = first, *b = second;
    return (a->height > b->height) - (a->height < b->height);
}

/* What lies on a shim, if there is one. */
static GArray *list_pads(const Mesh *mesh) {
    GArray *pads = g_array_new(FALSE, FALSE, sizeof(Pad));
    for (int loosely = 0; loosely < 2 && !pads->len; loosely++)
        for (int f = 0; f < mesh->facet_count; f++) {
            const Facet *facet = &mesh->facets[f];
            if (facet->face != FACE_SEAT || (!loosely && facet->touches <= BODY_INSERT)) continue;
            double centre[3], normal[3], area = facet_centre(mesh, facet, centre, normal);
            g_array_append_vals(pads, &(Pad){f, centre[2], area}, 1);
        }
    g_array_sort(pads, by_height);
    return pads;
}

/* Pads at two heights could not both stay put as the insert grows, so only those at the median
 * height bear. Returns their depth (m) below the rake face. */
static double find_seat(const GArray *pads, bool *bears) {
    const Pad *first = (Pad *)(void *)pads->data, *end = first + pads->len, *median = first;
    double half = 0;
    for (const Pad *pad = first; pad < end; pad++) half += pad->area / 2;
    for (; (half -= median->area) > 0; median++) {
    }
    for (const Pad *pad = first; pad < end; pad++)
        bears[pad->facet] = fabs(pad->height - median->height) <= 1e-3 * fabs(median->height);
    return fabs(median->height);
}

static void add_areas(const Coated *coated, int facet, double *areas) {
    PatchPoint points[FACET_POINTS];
    patch_facet_points(coated->mesh, facet, points);
    for (int i = 0; i < FACET_POINTS; i++)
        patch_point_load(&points[i], coated, points[i].area, areas);
}

static bool is_wall(const Mesh *mesh, const Facet *facet) {
    double centre[3], normal[3];
    facet_centre(mesh, facet, centre, normal);
    return facet->face == FACE_HIDDEN && facet->touches != BODY_INSERT && fabs(normal[2]) < 0.7;
}

static double total(const double *areas, int count) {
    double sum = 0;
    for (int u = 0; u < count; u++) sum += areas[u];
    return sum;
}

static void measure_walls(const Coated *coated, Supports *supports) {
    const Mesh *mesh = coated->mesh;
    int count = coated->unknown_count;
    double *areas = supports->wall_area;
    for (int f = 0; f < mesh->facet_count; f++)
        if (is_wall(mesh, &mesh->facets[f])) add_areas(coated, f, areas);
    /* A sliver of hidden face would take the whole thrust on a point. */
    bool too_few = total(areas, count) < 0.05 * total(supports->seat_area, count);
    for (int u = 0; too_few && u < count; u++) areas[u] = supports->seat_area[u];

    supports->area = total(areas, count);
    for (int u = 0; u < count; u++)
        for (int axis = 0; axis < 2; axis++)
            supports->centre[axis] += areas[u] * coated->x[u][axis] / supports->area;
    for (int u = 0; u < count; u++)
        for (int axis = 0; axis < 2; axis++)
            supports->polar_moment +=
                areas[u] * square(coated->x[u][axis] - supports->centre[axis]);
}

static int farthest_on_seat(const Coated *coated, const bool *bears, const double from[3]) {
    int found = -1;
    for (int f = 0; f < coated->mesh->facet_count; f++)
        for (int i = 0; bears[f] && i < 3; i++) {
            int unknown = coated->outer[f][i];
            if (found < 0 ||
                distance3(coated->x[unknown], from) > distance3(coated->x[found], from))
                found = unknown;
        }
    return found;
}

bool supports_create(const Coated *coated, double modulus, Supports *supports, Error *error) {
    const Mesh *mesh = coated->mesh;
    *supports = (Supports){.bears = g_new0(bool, mesh->facet_count),
                           .seat_area = g_new0(double, coated->unknown_count),
                           .wall_area = g_new0(double, coated->unknown_count)};
    g_autoptr(GArray) pads = list_pads(mesh);
    if (!pads->len)
        return error_key(error, "stress",
                         "[stress] needs a seat, and the insert has no flat bottom");
    double thickness = find_seat(pads, supports->bears);
    supports->stiffness = RIGID * modulus / thickness;
    supports->pin_stiffness = modulus * thickness;
    for (int f = 0; f < mesh->facet_count; f++)
        if (supports->bears[f]) add_areas(coated, f, supports->seat_area);
    measure_walls(coated, supports);

    int first = farthest_on_seat(coated, supports->bears, (double[3]){0}),
        second = farthest_on_seat(coated, supports->bears, coated->x[first]);
    double span[3];
    subtract3(coated->x[second], coated->x[first], span);
    supports->pins[0] = 3 * first;
    supports->pins[1] = 3 * first + 1;
    supports->pins[2] = 3 * second + (fabs(span[0]) > fabs(span[1]));
    return true;
}

void supports_clear(Supports *supports) {
    g_free(supports->bears);
    g_free(supports->seat_area);
    g_free(supports->wall_area);
}

static double seat(const void *context, int facet) {
    const Supports *supports = context;
    return supports->bears[facet] ? supports->stiffness : 0;
}

/* Softer than the seat, since facets that do not match cannot close a joint at every point. */
static double weld(const void *supports, int joint) {
    (void)joint;
    return ((const Supports *)supports)->stiffness / 30;
}

void supports_add_springs(const Supports *supports, const Rows *rows, const Coated *coated,
                          double *values) {
    assemble_facets(rows, coated, &(FacetForm){seat, weld, supports}, values);
    for (int i = 0; i < 3; i++) {
        int axis = supports->pins[i] % 3;
        VectorBlock block;
        for (int entry = 0; entry < 9; entry++) block[entry / 3][entry % 3] = 0;
        block[axis][axis] = supports->pin_stiffness;
        rows_add_vectors(rows, &(int){supports->pins[i] / 3}, 1, block, values);
    }
}

/* A motion or a force in the plane of the seat: along x, along y, and about the walls' centre. */
typedef struct {
    double along[2], about;
} Planar;

static Planar sum_up(const Supports *supports, const Coated *coated, const double *weights,
                     const double *vectors) {
    Planar sum = {{0, 0}, 0};
    for (int u = 0; u < coated->unknown_count; u++, vectors += 3) {
        double weight = weights ? weights[u] : 1;
        double arm[2] = {coated->x[u][0] - supports->centre[0],
                         coated->x[u][1] - supports->centre[1]};
        sum.along[0] += weight * vectors[0];
        sum.along[1] += weight * vectors[1];
        sum.about += weight * cross2(arm, vectors);
    }
    return sum;
}

/* Subtracts the rigid field whose sum over the walls is `sum`. */
static void take_away(const Supports *supports, const Coated *coated, Planar sum,
                      const double *weights, double *vectors) {
    double turn = sum.about / supports->polar_moment;
    for (int u = 0; u < coated->unknown_count; u++, vectors += 3) {
        double weight = weights ? weights[u] : 1;
        vectors[0] -= weight * (sum.along[0] / supports->area -
                                turn * (coated->x[u][1] - supports->centre[1]));
        vectors[1] -= weight * (sum.along[1] / supports->area +
                                turn * (coated->x[u][0] - supports->centre[0]));
    }
}

void supports_balance(const Supports *supports, const Coated *coated, double *load,
                      double reaction[3]) {
    Planar sum = sum_up(supports, coated, NULL, load);
    take_away(supports, coated, sum, supports->wall_area, load);
    reaction[0] = -sum.along[0];
    reaction[1] = -sum.along[1];
    reaction[2] = 0;
}

void supports_settle(const Supports *supports, const Coated *coated, double *displacement,
                     double reaction[3]) {
    for (int i = 0; i < 3; i++)
        reaction[supports->pins[i] % 3] -=
            supports->pin_stiffness * displacement[supports->pins[i]];
    for (int u = 0; u < coated->unknown_count; u++)
        reaction[2] -= supports->stiffness * supports->seat_area[u] * displacement[3 * u + 2];
    take_away(supports, coated, sum_up(supports, coated, supports->wall_area, displacement), NULL,
              displacement);
}

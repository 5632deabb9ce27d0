#include "postproc/fields/probe.h"

#include <string.h>

#include "base/vector.h"
#include "mesh/locate.h"

typedef struct {
    int unknown;
    double weight;
} ProbeWeight;

void gauge_clear(Gauge *gauge) {
    g_clear_pointer(&gauge->terms, g_array_unref);
}

double gauge_read(const Gauge *gauge, const double *field) {
    double sum = 0, weights = 0;
    for (guint i = 0; i < gauge->terms->len; i++) {
        const ProbeWeight *term = &g_array_index(gauge->terms, ProbeWeight, i);
        sum += term->weight * field[term->unknown];
        weights += term->weight;
    }
    return sum / weights;
}

static void spot_bounds(const void *context, const double x[3], double bounds[PATCH_BOUNDS]) {
    const Region *spot = context;
    double offset[3];
    subtract3(x, spot->centre, offset);
    bounds[0] = (square(spot->radius) - dot3(offset, offset)) / (2 * spot->radius);
}

static void on_surface(const Coated *coated, const SurfacePoint *nearest, double spot,
                       Gauge *gauge) {
    *gauge = (Gauge){g_array_new(FALSE, FALSE, sizeof(ProbeWeight)),
                     {nearest->x[0], nearest->x[1], nearest->x[2]},
                     nearest->facet};
    Region region = {coated->mesh->facets[nearest->facet].face,
                     {nearest->x[0], nearest->x[1], nearest->x[2]},
                     spot / 2,
                     spot / 200,
                     spot_bounds,
                     &region};
    g_auto(Patch) patch = spot >= MICRON ? patch_create(coated->mesh, &region) : (Patch){0};
    PatchPoint centre = {.facet = nearest->facet, .area = 1};
    triangle_shape(nearest->at, centre.shape);
    bool spread = patch.points && patch.area > 0;
    const PatchPoint *points = spread ? (PatchPoint *)(void *)patch.means->data : &centre;
    for (const PatchPoint *point = points; point < points + (spread ? patch.means->len : 1);
         point++)
        for (int i = 0; i < TRIANGLE_NODES; i++)
            g_array_append_vals(
                gauge->terms,
                &(ProbeWeight){coated->outer[point->facet][i], point->area * point->shape[i]}, 1);
}

/* The ball's mean is taken at six points, which is exact for cubics; those outside the centre's
 * body are left out. */
static bool inside(const Coated *coated, const double point[3], double spot, Gauge *gauge) {
    Mesh core = *coated->mesh;
    core.x = coated->core;
    const Mesh *mesh = &core;
    double shape[TET_NODES];
    int centre = mesh_locate(mesh, point, shape);
    if (centre < 0) return false;
    *gauge =
        (Gauge){g_array_new(FALSE, FALSE, sizeof(ProbeWeight)), {point[0], point[1], point[2]}, -1};
    for (int i = spot > 0 ? 0 : 6; i < 6 || !gauge->terms->len; i++) {
        double sample[3] = {point[0], point[1], point[2]};
        if (i < 6) sample[i / 2] += (i % 2 ? 0.5 : -0.5) * spot * sqrt(0.6);
        int tet = mesh_locate(mesh, sample, shape);
        for (int j = 0;
             tet >= 0 && mesh->tets[tet].body == mesh->tets[centre].body && j < TET_NODES; j++)
            g_array_append_vals(
                gauge->terms, &(ProbeWeight){coated->column[mesh->tets[tet].node[j]], shape[j]}, 1);
    }
    return true;
}

bool gauge_at(const Coated *coated, const double point[3], double spot, Gauge *gauge) {
    SurfacePoint nearest = mesh_nearest(coated->mesh, point, ~0U, false);
    if (nearest.distance > MAX(0.1 * MICRON, spot / 50) && inside(coated, point, spot, gauge))
        return true;
    if (nearest.distance > 0.1 * MM) return false;
    on_surface(coated, &nearest, spot, gauge);
    return true;
}

bool gauge_on_rake(const Coated *coated, const double point[2], double spot, Gauge *gauge) {
    SurfacePoint nearest =
        mesh_nearest(coated->mesh, (double[]){point[0], point[1], 0}, FACE_RAKE, true);
    if (nearest.facet >= 0) on_surface(coated, &nearest, spot, gauge);
    return nearest.facet >= 0;
}

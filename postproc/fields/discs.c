#include "postproc/fields/discs.h"

#include <string.h>

/* A disc's part of one facet. */
typedef struct {
    int facet;
    bool at_centre;  /* the facet has the disc's vertex */
    double areas[3]; /* m2, for each corner's value */
} DiscPart;

void extreme_offer(Extreme *extreme, double value, const double at[3]) {
    if (value > extreme->value || (isnan(extreme->value) && !isnan(value)))
        *extreme = (Extreme){value, {at[0], at[1], at[2]}};
}

static void bound_ball(const void *context, const double x[3], double bounds[PATCH_BOUNDS]) {
    const Region *ball = context;
    bounds[0] = ball->radius - distance3(x, ball->centre);
}

static void add_disc(Discs *discs, int node, unsigned face, const double normal[3]) {
    Disc disc = {node, {normal[0], normal[1], normal[2]}, discs->pieces->len, 0};
    const Mesh *mesh = discs->mesh;
    Region ball = {face, {0}, discs->diameter / 2, 0.02 * discs->diameter, bound_ball, &ball};
    memcpy(ball.centre, mesh->x[node], sizeof ball.centre);
    g_auto(Patch) patch = patch_create(mesh, &ball);
    for (guint p = 0; p < patch.means->len; p++) {
        const PatchPoint *mean = &g_array_index(patch.means, PatchPoint, p);
        DiscPart piece = {.facet = mean->facet};
        for (int i = 0; i < 3; i++) {
            piece.at_centre |= mesh->facets[mean->facet].node[i] == node;
            piece.areas[i] = mean->area * patch_point_corner_share(mean, i);
        }
        g_array_append_val(discs->pieces, piece);
    }
    disc.end = discs->pieces->len;
    g_array_append_val(discs->discs, disc);
}

Discs *discs_create(const Mesh *mesh, double diameter) {
    Discs *discs = g_new(Discs, 1);
    *discs = (Discs){mesh, diameter, g_malloc0_n((size_t)mesh->facet_count, sizeof *discs->normals),
                     g_array_new(FALSE, FALSE, sizeof(Disc)),
                     g_array_new(FALSE, FALSE, sizeof(DiscPart))};
    g_autofree uint8_t *done = g_new0(uint8_t, mesh->node_count);
    for (int f = 0; f < mesh->facet_count; f++) {
        const Facet *facet = &mesh->facets[f];
        if (facet->body != BODY_INSERT) continue;
        double x[TRIANGLE_NODES][3];
        mesh_gather(mesh, facet->node, TRIANGLE_NODES, x);
        for (int i = 0; i < 3; i++) {
            triangle_normal(x, triangle_nodes[i], discs->normals[f][i]);
            if (!(done[facet->node[i]] & facet->face))
                add_disc(discs, facet->node[i], facet->face, discs->normals[f][i]);
            done[facet->node[i]] |= facet->face;
        }
    }
    return discs;
}

void discs_destroy(Discs *discs) {
    if (!discs) return;
    g_free(discs->normals);
    g_array_unref(discs->discs);
    g_array_unref(discs->pieces);
    g_free(discs);
}

bool discs_mean(const Discs *discs, const Disc *disc, const Tensor *corners, const bool *exists,
                Tensor *mean) {
    Tensor sum = {{0}};
    double area = 0;
    bool centred = false;
    for (guint p = disc->first; p < disc->end; p++) {
        const DiscPart *piece = &g_array_index(discs->pieces, DiscPart, p);
        for (int i = 0; exists[piece->facet] && i < 3; i++) {
            const double *normal = discs->normals[piece->facet][i];
            if (dot3(normal, disc->normal) < -0.5) continue; /* the far side of a thin wall */
            Tensor turned = tensor_turn(&corners[3 * piece->facet + i], normal, disc->normal);
            tensor_add(&sum, piece->areas[i], &turned);
            area += piece->areas[i];
            centred |= piece->at_centre;
        }
    }
    *mean = (Tensor){{0}};
    if (centred) tensor_add(mean, 1 / area, &sum);
    return centred;
}

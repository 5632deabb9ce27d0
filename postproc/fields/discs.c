#include "postproc/fields/discs.h"

#include <string.h>

typedef struct {
    int node;
    guint end; /* of its pieces */
} Disc;

/* A disc's part of one facet. */
typedef struct {
    int facet;
    bool at_centre;  /* the facet has the disc's vertex */
    double areas[3]; /* m2, for each corner's value */
} Piece;

void extreme_offer(Extreme *extreme, double value, const double at[3]) {
    if (value > extreme->value || (isnan(extreme->value) && !isnan(value)))
        *extreme = (Extreme){value, {at[0], at[1], at[2]}};
}

static void bound_ball(const void *context, const double x[3], double bounds[PATCH_BOUNDS]) {
    const Region *ball = context;
    bounds[0] = ball->radius - distance3(x, ball->centre);
}

static void add_disc(Discs *discs, int node, unsigned face) {
    const Mesh *mesh = discs->mesh;
    Region ball = {face, {0}, discs->diameter / 2, 0.02 * discs->diameter, bound_ball, &ball};
    memcpy(ball.centre, mesh->x[node], sizeof ball.centre);
    g_auto(Patch) patch = patch_create(mesh, &ball);
    for (guint p = 0; p < patch.means->len; p++) {
        const PatchPoint *mean = &g_array_index(patch.means, PatchPoint, p);
        Piece piece = {.facet = mean->facet};
        for (int i = 0; i < 3; i++) {
            piece.at_centre |= mesh->facets[mean->facet].node[i] == node;
            piece.areas[i] = mean->area * patch_point_corner_share(mean, i);
        }
        g_array_append_val(discs->pieces, piece);
    }
    g_array_append_vals(discs->discs, &(Disc){node, discs->pieces->len}, 1);
}

Discs *discs_create(const Mesh *mesh, double diameter) {
    Discs *discs = g_new(Discs, 1);
    *discs = (Discs){mesh, diameter, g_malloc0_n((size_t)mesh->facet_count, sizeof *discs->normals),
                     g_array_new(FALSE, FALSE, sizeof(Disc)),
                     g_array_new(FALSE, FALSE, sizeof(Piece))};
    g_autofree uint8_t *done = g_new0(uint8_t, mesh->node_count);
    for (int f = 0; f < mesh->facet_count; f++) {
        const Facet *facet = &mesh->facets[f];
        if (facet->body != BODY_INSERT) continue;
        double x[TRIANGLE_NODES][3];
        mesh_gather(mesh, facet->node, TRIANGLE_NODES, x);
        for (int i = 0; i < 3; i++) {
            triangle_normal(x, triangle_nodes[i], discs->normals[f][i]);
            if (!(done[facet->node[i]] & facet->face)) add_disc(discs, facet->node[i], facet->face);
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

void discs_offer(const Discs *discs, const double *values, Extreme *highest) {
    guint next = 0;
    for (guint d = 0; d < discs->discs->len; d++) {
        const Disc *disc = &g_array_index(discs->discs, Disc, d);
        double sum = 0, area = 0;
        bool exists = false;
        for (; next < disc->end; next++) {
            const Piece *piece = &g_array_index(discs->pieces, Piece, next);
            const double *corners = values + 3 * (size_t)piece->facet;
            if (isnan(corners[0])) continue;
            exists |= piece->at_centre;
            sum += dot3(piece->areas, corners);
            area += piece->areas[0] + piece->areas[1] + piece->areas[2];
        }
        if (exists) extreme_offer(highest, sum / area, discs->mesh->x[disc->node]);
    }
}

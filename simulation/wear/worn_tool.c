#include "simulation/wear/worn_tool.h"

static double depth_on(WornEdge worn, const Facet *facet, const double x[3]) {
    if (!(facet->face & (FACE_RAKE | FACE_FLANK))) return 0;
    return worn_edge_depth(worn, facet->face == FACE_RAKE, x);
}

/* What is left (m) of a layer that covers a facet, once a depth has worn. */
static double left_of(const Case *spec, int layer, const Facet *facet, double depth) {
    for (int j = spec->layer_count - 1; j > layer; j--)
        if (layer_covers(&spec->layers[j], facet->face, facet->zones))
            depth -= spec->layers[j].thickness;
    return spec->layers[layer].thickness - CLAMP(depth, 0, spec->layers[layer].thickness);
}

static double thickness_at(const void *context, int layer, const Facet *facet, const double x[3]) {
    const Case *spec = context;
    return left_of(spec, layer, facet, depth_on(spec->worn, facet, x));
}

LayerThickness worn_tool_thickness(const Case *spec) {
    return (LayerThickness){thickness_at, spec};
}

static int bare_region(const Case *spec, const Facet *facet, double depth) {
    for (int j = spec->layer_count - 1; j >= 0 && facet->touches < 0; j--)
        if (layer_covers(&spec->layers[j], facet->face, facet->zones) &&
            left_of(spec, j, facet, depth) > 0)
            return FIRST_LAYER + j;
    return facet->body;
}

/* A node's whole column takes its values, from the facet at it that has worn most, or else is
 * coated. */
WornFields worn_tool_fields(const Case *spec, WornEdge worn, const Coated *coated) {
    const Mesh *mesh = coated->mesh;
    WornFields fields = {g_new0(double, coated->unknown_count), g_new0(int, coated->unknown_count)};
    for (const Facet *facet = mesh->facets; facet < mesh->facets + mesh->facet_count; facet++)
        for (int i = 0; i < TRIANGLE_NODES; i++) {
            int node = facet->node[i];
            double depth = depth_on(worn, facet, mesh->x[node]);
            int first = coated->column[node], bare = bare_region(spec, facet, depth);
            if (depth < fields.depth[first] || (depth == 0 && bare < fields.bare[first])) continue;
            for (int u = coated->column[node]; u < coated->column[node + 1]; u++) {
                fields.depth[u] = depth;
                fields.bare[u] = bare;
            }
        }
    return fields;
}

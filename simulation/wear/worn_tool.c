#include "simulation/wear/worn_tool.h"

static double depth_on(WornEdge worn, const Facet *facet, const double x[3]) {
    if (!(facet->face & (FACE_RAKE | FACE_FLANK))) return 0;
    return worn_edge_depth(worn, facet->face == FACE_RAKE, x);
}

static double depth_in_case(const void *spec, const Facet *facet, const double x[3]) {
    return depth_on(((const Case *)spec)->worn, facet, x);
}

WornDepth worn_tool_depth(const Case *spec) {
    return (WornDepth){depth_in_case, spec};
}

static int bare_region(const Case *spec, const Facet *facet, const double x[3], double depth) {
    SurfacePlace place = {facet->face, facet->zones, {x[0], x[1], x[2]}, facet->face == FACE_RAKE};
    for (int j = spec->layer_count - 1; j >= 0 && facet->touches < 0; j--) {
        depth -= layer_thickness_at(&spec->layers[j], &spec->geometry, &place);
        if (depth < 0) return FIRST_LAYER + j;
    }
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
            int first = coated->column[node], bare = bare_region(spec, facet, mesh->x[node], depth);
            if (depth < fields.depth[first] || (depth == 0 && bare < fields.bare[first])) continue;
            for (int u = coated->column[node]; u < coated->column[node + 1]; u++) {
                fields.depth[u] = depth;
                fields.bare[u] = bare;
            }
        }
    return fields;
}

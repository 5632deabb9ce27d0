/* Makes a Coated, by laying the skin and then each layer on the facets. */
#include <string.h>

#include "base/vector.h"
#include "mesh/coated.h"
#include "mesh/core.h"
#include "mesh/offset.h"

#define TRACE 0.03 /* of a slice; a prism that tapers more counts as folded */
#define INTERFACE_SHARE                                                                            \
    0.02 /* of a layer's thickness, for the slice that stands for its interface */

static const Layer *layer_of(const Coating *coating, int index) {
    return index == SKIN ? &coating->skin : &coating->layers[index];
}

static bool *covered_facets(const Mesh *mesh, const Layer *layer) {
    bool *covered = g_new(bool, mesh->facet_count);
    for (int f = 0; f < mesh->facet_count; f++)
        covered[f] = mesh->facets[f].touches < 0 &&
                     layer_covers(layer, mesh->facets[f].face, mesh->facets[f].zones);
    return covered;
}

/* Adds a layer's unknowns to the height of each column under it, and its slices to each stack. */
static void add_heights(const Mesh *mesh, const Layer *layer, int *heights, int *stacks) {
    g_autofree bool *covered = covered_facets(mesh, layer), *under = g_new0(bool, mesh->node_count);
    for (int f = 0; f < mesh->facet_count; f++) {
        for (int i = 0; covered[f] && i < TRIANGLE_NODES; i++)
            under[mesh->facets[f].node[i]] = true;
        if (stacks && covered[f]) stacks[f] += layer_slice_count(layer);
    }
    for (int n = 0; n < mesh->node_count; n++)
        heights[n] += under[n] ? 2 * layer_slice_count(layer) : 0;
}

double coated_unknowns(const Mesh *mesh, const Coating *coating) {
    g_autofree int *heights = g_new0(int, mesh->node_count);
    double sum = mesh->node_count;
    for (int j = SKIN; j < coating->count; j++)
        add_heights(mesh, layer_of(coating, j), heights, NULL);
    for (int n = 0; n < mesh->node_count; n++) sum += heights[n];
    return sum;
}

/* The state while layers are laid one by one. */
typedef struct {
    Coated *coated;
    int *used; /* for each node, the unknowns of its column so far */
    int *next; /* for each facet, its next prism */
    const Coating *coating;
} Laying;

/* One layer over one facet, at each of its nodes. */
typedef struct {
    double whole[TRIANGLE_NODES], left[TRIANGLE_NODES]; /* m: when new, and after wear */
    double thickest;                                    /* m, of those when new */
} FacetThickness;

static FacetThickness find_thickness(const Laying *laying, int index, const Facet *facet,
                                     double (*offset)[3]) {
    const Coating *coating = laying->coating;
    const Layer *layer = layer_of(coating, index);
    FacetThickness found = {.thickest = TRACE * layer->thickness};
    for (int i = 0; i < TRIANGLE_NODES; i++) {
        const double *x = laying->coated->mesh->x[facet->node[i]], *up = offset[facet->node[i]];
        SurfacePlace place = {facet->face, facet->zones, {x[0], x[1], x[2]}, up[2] / norm3(up)};
        double whole = layer_thickness_at(layer, coating->geometry, &place), worn = 0;
        if (coating->worn.at && index != SKIN && i < 3)
            worn = coating->worn.at(coating->worn.context, facet, x);
        for (int j = coating->count - 1; j > index && worn > 0; j--)
            worn -= layer_thickness_at(&coating->layers[j], coating->geometry, &place);
        found.whole[i] = whole;
        found.left[i] = whole - CLAMP(worn, 0, whole);
        found.thickest = MAX(found.thickest, whole);
    }
    return found;
}

static void find_slice_thickness(const LayerSlice *slice, const FacetThickness *layer,
                                 double interface, double thickness[TRIANGLE_NODES]) {
    double least = TRACE * (slice->to - slice->from) * layer->thickest;
    for (int i = 0; i < 3; i++) {
        double rest = MAX(layer->whole[i] - interface, 0), start = interface + slice->from * rest,
               own = (slice->to - slice->from) * rest;
        if (slice->interface > 0)
            thickness[i] = CLAMP(layer->left[i], TRACE * interface, interface);
        else thickness[i] = MAX(MIN(layer->left[i] - start, own), least);
    }
    /* A side's middle follows the layer only so far that the thickness runs one way along it. */
    for (int i = 0; i < 3; i++) {
        int next = (i + 1) % 3;
        double rise = layer->whole[next] - layer->whole[i], onward = 0.5;
        if (fabs(rise) > 1e-6 * layer->thickest)
            onward = CLAMP((layer->whole[3 + i] - layer->whole[i]) / rise, 0.3, 0.7);
        thickness[3 + i] = (1 - onward) * thickness[i] + onward * thickness[next];
    }
}

/* Returns the thickness (m) of its interface's slice, or 0. */
static double list_slices(Coated *coated, const Layer *layer, int index) {
    double interface = layer->has_interface ? INTERFACE_SHARE * layer->thickness : 0;
    if (layer->has_interface)
        coated->slices[coated->ply_count++ - FIRST_SLICE] =
            (LayerSlice){index, 0, 0, interface, false};
    for (int i = 0; i < layer->slices; i++)
        coated->slices[coated->ply_count++ - FIRST_SLICE] = (LayerSlice){
            index, (double)i / layer->slices, (i + 1.0) / layer->slices, 0, layer->graded};
    return interface;
}

static void lay(Laying *laying, int index) {
    const Layer *layer = layer_of(laying->coating, index);
    Coated *coated = laying->coated;
    const Mesh *mesh = coated->mesh;
    int first_ply = coated->ply_count, slices = layer_slice_count(layer);
    if (!slices) return;
    double interface = list_slices(coated, layer, index);
    g_autofree bool *covered = covered_facets(mesh, layer);
    g_autofree void *memory = offsets_mitred(mesh, covered);
    double(*offset)[3] = memory;
    /* The skin fills the space between the core and the mesh's own surface. */
    for (int i = 0; index == SKIN && i < 3 * mesh->node_count; i++)
        offset[i / 3][i % 3] =
            (mesh->x[i / 3][i % 3] - coated->core[i / 3][i % 3]) / layer->thickness;

    for (int f = 0; f < mesh->facet_count; f++) {
        if (!covered[f]) continue;
        FacetThickness thickness = find_thickness(laying, index, &mesh->facets[f], offset);
        for (int slice = 0; slice < slices; slice++) {
            Prism *prism = &coated->prisms[laying->next[f]++];
            *prism = (Prism){.facet = f, .layer = index, .ply = first_ply + slice};
            find_slice_thickness(&coated->slices[prism->ply - FIRST_SLICE], &thickness, interface,
                                 prism->thickness);
            for (int i = 0; i < TRIANGLE_NODES; i++) {
                int node = mesh->facets[f].node[i];
                prism->unknown[i] = coated->outer[f][i];
                prism->unknown[6 + i] = coated->column[node] + laying->used[node] + 2 * slice + 1;
                prism->unknown[12 + i] = coated->outer[f][i] = prism->unknown[6 + i] + 1;
                add_scaled3(prism->height[i], prism->thickness[i], offset[node]);
            }
        }
    }
    add_heights(mesh, layer, laying->used, NULL);
}

/* Stands each prism of a facet on the one below. Returns the first that is inside out, or NULL. */
static const Prism *stack_up(const Coated *coated, Prism *stack, int count, bool flat) {
    double x[PRISM_NODES][3];
    for (int p = 0; p < count; p++) {
        if (p) memcpy(stack[p].bottom, x + 12, sizeof stack->bottom);
        for (int i = 0; !p && i < TRIANGLE_NODES; i++)
            memcpy(stack->bottom[i], coated->core[coated->mesh->facets[stack->facet].node[i]],
                   sizeof *x);
        for (int i = 0; flat && !p && i < 9; i++)
            stack->bottom[3 + i / 3][i % 3] =
                (stack->bottom[i / 3][i % 3] + stack->bottom[(i / 3 + 1) % 3][i % 3]) / 2;
        prism_points(&stack[p], x);
        /* A twisted prism can be sound at its nodes and fold between them. */
        double at_nodes = element_distortion(element_rule(RULE_PRISM_NODES), x);
        if (at_nodes < 0.01 ||
            (at_nodes < 0.95 && element_distortion(element_rule(RULE_PRISM), x) < 0.01))
            return &stack[p];
    }
    return NULL;
}

static void flat_normal(const Mesh *mesh, const Facet *facet, double normal[3]) {
    double sides[2][3];
    for (int i = 0; i < 2; i++)
        subtract3(mesh->x[facet->node[i + 1]], mesh->x[facet->node[0]], sides[i]);
    cross3(sides[0], sides[1], normal);
    normalize3(normal);
}

/* Where a mitre is larger than the facet beside it, that facet's stack rises along its own normals
 * instead; failing that along the one at its middle, and last of all from a flattened facet. It
 * keeps its unknowns, so heat still flows. */
static bool stand(const Coated *coated, Prism *stack, int count, Error *error) {
    if (!count) return true;
    const Facet *facet = &coated->mesh->facets[stack->facet];
    const Prism *folded = stack_up(coated, stack, count, false);
    for (int attempt = 0; folded && attempt < 3; attempt++) {
        Offsets normals = offsets_normal(coated->mesh, facet);
        double centre[3];
        for (int i = 0; attempt && i < TRIANGLE_NODES; i++)
            facet_centre(coated->mesh, facet, centre, normals.at[i]);
        for (int i = 0; attempt == 2 && i < TRIANGLE_NODES; i++)
            flat_normal(coated->mesh, facet, normals.at[i]);
        for (Prism *prism = stack; prism < stack + count; prism++)
            for (int i = 0; i < 3 * TRIANGLE_NODES; i++)
                prism->height[i / 3][i % 3] = normals.at[i / 3][i % 3] * prism->thickness[i / 3];
        folded = stack_up(coated, stack, count, attempt == 2);
    }
    if (!folded) return true;
    const double *at = folded->bottom[0];
    return error_fail(error, "the %s has a cell with no volume at (%.3g, %.3g, %.3g) mm",
                      region_name(prism_region(folded)).text, at[0] / MM, at[1] / MM, at[2] / MM);
}

/* Where stacks of different heights share an unknown, it lies on the highest. */
static void place_unknowns(Coated *coated) {
    const Mesh *mesh = coated->mesh;
    coated->x = g_malloc0_n((size_t)coated->unknown_count, sizeof *coated->x);
    for (int n = 0; n < mesh->node_count; n++)
        for (int u = coated->column[n]; u < coated->column[n + 1]; u++)
            memcpy(coated->x[u], coated->core[n], sizeof *coated->x);
    for (const Prism *prism = coated->prisms; prism < coated->prisms + coated->prism_count;
         prism++) {
        double x[PRISM_NODES][3];
        prism_points(prism, x);
        for (int i = TRIANGLE_NODES; i < PRISM_NODES; i++) {
            const double *foot = coated->core[mesh->facets[prism->facet].node[i % TRIANGLE_NODES]];
            double *place = coated->x[prism->unknown[i]];
            if (distance3(x[i], foot) > distance3(place, foot)) memcpy(place, x[i], sizeof *x);
        }
    }
}

Coated *coated_create(const Mesh *mesh, const Coating *coating, Error *error) {
    g_autoptr(Coated) coated = g_new0(Coated, 1);
    *coated = (Coated){.mesh = mesh,
                       .layer_count = coating->count,
                       .ply_count = FIRST_SLICE,
                       .core = g_memdup2(mesh->x, (size_t)mesh->node_count * sizeof *mesh->x),
                       .column = g_new0(int, mesh->node_count + 1)};
    if (coating->skin.slices &&
        !core_shrink(mesh, coating->geometry, coating->skin.thickness, coated->core, error))
        return NULL;
    g_autofree int *first = g_new0(int, mesh->facet_count + 1),
                   *used = g_new0(int, mesh->node_count);
    int slices = 0;
    for (int j = SKIN; j < coating->count; j++) {
        add_heights(mesh, layer_of(coating, j), coated->column + 1, first + 1);
        slices += layer_slice_count(layer_of(coating, j));
    }
    coated->slices = g_new(LayerSlice, slices + 1);
    for (int n = 0; n < mesh->node_count; n++) coated->column[n + 1] += coated->column[n] + 1;
    for (int f = 0; f < mesh->facet_count; f++) first[f + 1] += first[f];
    coated->unknown_count = coated->column[mesh->node_count];
    coated->prism_count = first[mesh->facet_count];
    coated->cell_count = mesh->tet_count + coated->prism_count;
    coated->prisms = g_new0(Prism, coated->prism_count + 1);
    coated->outer = g_malloc_n((size_t)mesh->facet_count, sizeof *coated->outer);
    for (int f = 0; f < mesh->facet_count; f++)
        for (int i = 0; i < TRIANGLE_NODES; i++)
            coated->outer[f][i] = coated->column[mesh->facets[f].node[i]];

    g_autofree int *next = g_memdup2(first, (size_t)mesh->facet_count * sizeof *first);
    Laying laying = {coated, used, next, coating};
    for (int j = SKIN; j < coating->count; j++) lay(&laying, j);
    for (int f = 0; f < mesh->facet_count; f++)
        if (!stand(coated, coated->prisms + first[f], first[f + 1] - first[f], error)) return NULL;
    place_unknowns(coated);
    return g_steal_pointer(&coated);
}

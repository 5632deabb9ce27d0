#include "postproc/draw/slice.h"

#include "mesh/locate.h"

enum { COLUMNS = 73, ROWS = 61, SUBSTRATE_STEPS = 6 };

#define BARE_DEPTH (100 * MICRON)

typedef struct {
    double height, temperature; /* m over the substrate, and C */
    int region;
} DepthSample;

/* The cells that the line's plane passes through, as a mesh of their own that is quick to search.
 */
typedef struct {
    const Field *field;
    Mesh near;
    int *facets; /* their numbers in the whole mesh */
} SlicedMesh;

static bool crosses(const Mesh *mesh, const int *nodes, int count, const SliceLine *line) {
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (int i = 0; i < count; i++) {
        const double *x = mesh->x[nodes[i]],
                     offset[2] = {x[0] - line->edge[0], x[1] - line->edge[1]},
                     at[2] = {dot2(offset, line->inward), cross2(offset, line->inward)};
        for (int axis = 0; axis < 2; axis++) {
            low[axis] = MIN(low[axis], at[axis]);
            high[axis] = MAX(high[axis], at[axis]);
        }
    }
    return low[1] <= 1e-7 && high[1] >= -1e-7 && low[0] <= line->length + 1e-7 && high[0] >= -1e-7;
}

static SlicedMesh slice_create(const Field *field, const SliceLine *line) {
    const Mesh *mesh = field->coated->mesh;
    GArray *tets = g_array_new(FALSE, FALSE, sizeof(Tet)),
           *facets = g_array_new(FALSE, FALSE, sizeof(Facet)),
           *numbers = g_array_new(FALSE, FALSE, sizeof(int));
    for (const Tet *tet = mesh->tets; tet < mesh->tets + mesh->tet_count; tet++)
        if (tet->body == BODY_INSERT && crosses(mesh, tet->node, TET_NODES, line))
            g_array_append_vals(tets, tet, 1);
    for (int f = 0; f < mesh->facet_count; f++)
        if ((mesh->facets[f].face & FACE_RAKE) &&
            crosses(mesh, mesh->facets[f].node, TRIANGLE_NODES, line)) {
            g_array_append_val(facets, mesh->facets[f]);
            g_array_append_val(numbers, f);
        }
    Mesh near = {.node_count = mesh->node_count,
                 .tet_count = (int)tets->len,
                 .facet_count = (int)facets->len,
                 .x = mesh->x};
    near.tets = (Tet *)(void *)g_array_free(tets, FALSE);
    near.facets = (Facet *)(void *)g_array_free(facets, FALSE);
    return (SlicedMesh){field, near, (int *)(void *)g_array_free(numbers, FALSE)};
}

static void slice_clear(SlicedMesh *slice) {
    g_free(slice->near.tets);
    g_free(slice->near.facets);
    g_free(slice->facets);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SlicedMesh, slice_clear)

static const Prism *first_prism(const Coated *coated, int facet) {
    int low = 0;
    for (int high = coated->prism_count; low < high;) {
        int middle = (low + high) / 2;
        if (coated->prisms[middle].facet < facet) low = middle + 1;
        else high = middle;
    }
    return low < coated->prism_count ? &coated->prisms[low] : NULL;
}

static double blend(const Field *field, const double *shape, const int *unknowns, int count) {
    double temperature = field->physics->ambient;
    for (int i = 0; i < count; i++) temperature += shape[i] * field->rise[unknowns[i]];
    return temperature;
}

/* The samples so far are the core's, and move down to make room for a skin. */
static void sample_layers(const Field *field, int facet, const double shape[TRIANGLE_NODES],
                          GArray *samples) {
    const Coated *coated = field->coated;
    double height = 0, skin = 0;
    for (const Prism *prism = first_prism(coated, facet);
         prism && prism < coated->prisms + coated->prism_count && prism->facet == facet; prism++) {
        double thickness = 0;
        for (int i = 0; i < TRIANGLE_NODES; i++) thickness += shape[i] * prism->thickness[i];
        for (int level = 1; level <= 2; level++)
            g_array_append_vals(
                samples,
                &(DepthSample){height + thickness * level / 2,
                               blend(field, shape, &prism->unknown[(size_t)TRIANGLE_NODES * level],
                                     TRIANGLE_NODES),
                               prism_region(prism)},
                1);
        height += thickness;
        if (prism->layer == SKIN) skin = height;
    }
    for (guint i = 0; i < samples->len; i++) g_array_index(samples, DepthSample, i).height -= skin;
}

/* From `depth` within the substrate up to the surface; empty where there is no face. */
static GArray *sample_column(const SlicedMesh *slice, const SliceLine *line, double along,
                             double depth) {
    const Field *field = slice->field;
    const int *column = field->coated->column;
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(DepthSample));
    double point[3] = {line->edge[0] + along * line->inward[0],
                       line->edge[1] + along * line->inward[1], 0},
           shape[TET_NODES];
    SurfacePoint top = mesh_nearest(&slice->near, point, FACE_RAKE, true);
    if (top.facet < 0 || (along > 0.2 * line->length && top.distance > 10 * MICRON)) return samples;
    int unknowns[TET_NODES];
    for (int i = SUBSTRATE_STEPS; depth > 0 && i > 0; i--) {
        double height = -depth * i / SUBSTRATE_STEPS;
        int tet =
            mesh_locate(&slice->near, (double[]){top.x[0], top.x[1], top.x[2] + height}, shape);
        if (tet < 0) continue;
        for (int n = 0; n < TET_NODES; n++) unknowns[n] = column[slice->near.tets[tet].node[n]];
        g_array_append_vals(
            samples, &(DepthSample){height, blend(field, shape, unknowns, TET_NODES), BODY_INSERT},
            1);
    }
    triangle_shape(top.at, shape);
    for (int n = 0; n < TRIANGLE_NODES; n++)
        unknowns[n] = column[slice->near.facets[top.facet].node[n]];
    g_array_append_vals(
        samples, &(DepthSample){0, blend(field, shape, unknowns, TRIANGLE_NODES), BODY_INSERT}, 1);
    sample_layers(field, slice->facets[top.facet], shape, samples);
    return samples;
}

static const DepthSample *sample_at(const GArray *samples, guint index) {
    return &g_array_index(samples, DepthSample, index);
}

static double top_of(const GArray *samples) {
    return samples->len ? sample_at(samples, samples->len - 1)->height : 0;
}

/* Held at the column's ends. */
static double temperature_at(const GArray *samples, double height) {
    if (!samples->len) return NAN;
    guint above = 0;
    while (above + 1 < samples->len && sample_at(samples, above)->height < height) above++;
    const DepthSample *high = sample_at(samples, above), *low = above ? high - 1 : high;
    if (!above || height >= high->height) return high->temperature;
    return low->temperature + (high->temperature - low->temperature) * (height - low->height) /
                                  (high->height - low->height);
}

static void layer_profile_clear(void *item) {
    LayerProfile *layer = item;
    g_free(layer->material);
    g_array_unref(layer->points);
}

SliceProfiles *slice_profiles_create(void) {
    SliceProfiles *profiles = g_new(SliceProfiles, 1);
    profiles->surface = g_array_new(FALSE, FALSE, sizeof(SlicePoint));
    profiles->beneath = g_array_new(FALSE, FALSE, sizeof(SlicePoint));
    profiles->layers = g_array_new(FALSE, FALSE, sizeof(LayerProfile));
    g_array_set_clear_func(profiles->layers, layer_profile_clear);
    return profiles;
}

void slice_profiles_destroy(SliceProfiles *profiles) {
    if (!profiles) return;
    g_array_unref(profiles->surface);
    g_array_unref(profiles->beneath);
    g_array_unref(profiles->layers);
    g_free(profiles);
}

GArray *slice_profiles_add_layer(SliceProfiles *profiles, const char *material) {
    LayerProfile layer = {g_strdup(material), g_array_new(FALSE, FALSE, sizeof(SlicePoint))};
    g_array_append_val(profiles->layers, layer);
    return layer.points;
}

static void stack_layer_clear(void *item) {
    StackLayer *layer = item;
    g_free(layer->material);
    g_free(layer->top);
}

LayerStack *layer_stack_create(int columns, int rows, float *values) {
    LayerStack *stack = g_new0(LayerStack, 1);
    stack->columns = columns;
    stack->rows = rows;
    stack->values = values;
    stack->layers = g_array_new(FALSE, FALSE, sizeof(StackLayer));
    g_array_set_clear_func(stack->layers, stack_layer_clear);
    return stack;
}

void layer_stack_destroy(LayerStack *stack) {
    if (!stack) return;
    g_free(stack->values);
    g_array_unref(stack->layers);
    g_free(stack);
}

double *layer_stack_add_layer(LayerStack *stack, const char *material) {
    StackLayer layer = {g_strdup(material), g_new0(double, stack->columns)};
    g_array_append_val(stack->layers, layer);
    return layer.top;
}

static void add_point(GArray *points, double place, double temperature) {
    SlicePoint point = {place, temperature};
    if (isfinite(temperature)) g_array_append_val(points, point);
}

/* The sample between two layers ends the upper one and begins the lower. */
static void add_layer_profiles(SliceProfiles *profiles, const Field *field, const GArray *samples) {
    GArray *points = NULL;
    int region = 0;
    for (int i = (int)samples->len - 1; i >= 0; i--) {
        const DepthSample *sample = sample_at(samples, (guint)i);
        double depth = (top_of(samples) - sample->height) / MICRON;
        if (points) add_point(points, depth, sample->temperature);
        if (points && sample->region == region) continue;
        region = sample->region;
        points = slice_profiles_add_layer(profiles, field->materials[region]);
        add_point(points, depth, sample->temperature);
    }
}

static void add_stack_layer(LayerStack *stack, const Field *field, GArray *const columns[COLUMNS],
                            int region) {
    double *tops = layer_stack_add_layer(stack, field->materials[region]);
    for (int c = 0; c < COLUMNS; c++) {
        double top = 0;
        for (guint i = 0; i < columns[c]->len && sample_at(columns[c], i)->region <= region; i++)
            top = sample_at(columns[c], i)->height;
        tops[c] = round(top / MICRON * 1000) / 1000;
    }
}

/* From `depth` (m) within the substrate to a little over the `thickest` (m) coating. */
static LayerStack *stack_of_columns(const Field *field, const SliceLine *line,
                                    GArray *const columns[COLUMNS], double depth, double thickest) {
    double top = thickest + 0.14 * (thickest + depth);
    float *values = g_new(float, (size_t)COLUMNS *ROWS);
    for (int row = 0; row < ROWS; row++)
        for (int c = 0; c < COLUMNS; c++)
            values[row * COLUMNS + c] =
                (float)temperature_at(columns[c], -depth + (top + depth) * row / (ROWS - 1));

    LayerStack *stack = layer_stack_create(COLUMNS, ROWS, values);
    stack->length = line->length / MM;
    stack->contact_end = line->contact_end / MM;
    stack->bottom = -depth / MICRON;
    stack->top = top / MICRON;
    add_stack_layer(stack, field, columns, BODY_INSERT);
    for (int layer = 0; layer < field->coated->layer_count; layer++)
        add_stack_layer(stack, field, columns, FIRST_LAYER + layer);
    return stack;
}

void slice_sample(const Field *field, const SliceLine *line, SliceProfiles **profiles,
                  LayerStack **stack) {
    g_auto(SlicedMesh) slice = slice_create(field, line);
    g_autoptr(GArray) coating = sample_column(&slice, line, line->hot, 0);
    double hot_depth = top_of(coating) > 0 ? fmax(2 * top_of(coating), 30 * MICRON) : BARE_DEPTH;
    g_autoptr(GArray) hot = sample_column(&slice, line, line->hot, hot_depth);
    SliceProfiles *found = slice_profiles_create();
    add_layer_profiles(found, field, hot);

    double depth = top_of(hot) > 0 ? top_of(hot) : BARE_DEPTH, thickest = 0;
    GArray *columns[COLUMNS];
    for (int c = 0; c < COLUMNS; c++) {
        double along = line->length * c / (COLUMNS - 1);
        columns[c] = sample_column(&slice, line, along, depth);
        thickest = fmax(thickest, top_of(columns[c]));
        add_point(found->surface, along / MM, temperature_at(columns[c], INFINITY));
        add_point(found->beneath, along / MM, temperature_at(columns[c], 0));
    }
    if (thickest == 0) g_array_set_size(found->beneath, 0);

    *profiles = found;
    if (stack) *stack = stack_of_columns(field, line, columns, depth, thickest);
    for (int c = 0; c < COLUMNS; c++) g_array_unref(columns[c]);
}

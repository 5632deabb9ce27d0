#include <string.h>

#include "base/vector.h"
#include "postproc/draw/design.h"

/* A part of the view in which the same layers lie. */
typedef struct {
    char *layers;           /* their numbers */
    double area, centre[2]; /* m2, and steps */
    int first, end;         /* the prisms of its facet that is nearest to that centre */
    double nearest, at[2];  /* steps */
} Stack;

static void stack_clear(void *stack) {
    g_free(((Stack *)stack)->layers);
}

static Stack *stack_of(GArray *stacks, const Prism *first, const Prism *end) {
    g_autoptr(GString) layers = g_string_new(NULL);
    for (const Prism *prism = first; prism < end; prism++)
        if (prism->layer != SKIN) g_string_append_printf(layers, "%d ", prism->layer);
    for (guint i = 0; i < stacks->len; i++)
        if (g_str_equal(g_array_index(stacks, Stack, i).layers, layers->str))
            return &g_array_index(stacks, Stack, i);
    g_array_append_vals(stacks, &(Stack){g_strdup(layers->str), .nearest = INFINITY}, 1);
    return &g_array_index(stacks, Stack, stacks->len - 1);
}

/* The first pass finds each stack's centre, and the second the facet that is nearest to it. */
static GArray *find_stacks(const Coated *coated, const View *view, unsigned faces) {
    GArray *stacks = g_array_new(FALSE, FALSE, sizeof(Stack));
    g_array_set_clear_func(stacks, stack_clear);
    double toward[3];
    cross3(view->down, view->right, toward);
    for (int pass = 0; pass < 2; pass++)
        for (int f = 0, first = 0, end = 0; f < coated->mesh->facet_count; f++, first = end) {
            while (end < coated->prism_count && coated->prisms[end].facet == f) end++;
            if (!(coated->mesh->facets[f].face & faces)) continue;
            double centre[3], normal[3], at[3];
            double area = facet_centre(coated->mesh, &coated->mesh->facets[f], centre, normal);
            view_project(view, centre, at);
            bool seen = at[0] > 3 && at[0] < MAP_COLUMNS - 4 && at[1] > 3 && at[1] < MAP_ROWS - 4;
            if (!seen || dot3(normal, toward) < 0.5) continue;
            Stack *stack = stack_of(stacks, coated->prisms + first, coated->prisms + end);
            double distance = hypot(at[0] - stack->centre[0], at[1] - stack->centre[1]);
            if (pass == 0) {
                stack->area += area;
                for (int i = 0; i < 2; i++)
                    stack->centre[i] += (at[i] - stack->centre[i]) * area / stack->area;
            } else if (distance < stack->nearest) {
                stack->nearest = distance;
                stack->first = first;
                stack->end = end;
                memcpy(stack->at, at, sizeof stack->at);
            }
        }
    return stacks;
}

static char *name_of(const Field *field, const Stack *stack) {
    static const double middle[2] = {1.0 / 3, 1.0 / 3};
    const Prism *end = field->coated->prisms + stack->end;
    GString *name = g_string_new(NULL);
    double thickness = 0, shape[TRIANGLE_NODES];
    triangle_shape(middle, shape);
    for (const Prism *prism = field->coated->prisms + stack->first; prism < end; prism++) {
        if (prism->layer == SKIN) continue;
        for (int i = 0; i < TRIANGLE_NODES; i++) thickness += shape[i] * prism->thickness[i];
        if (prism + 1 < end && prism[1].layer == prism->layer) continue;
        g_string_append_printf(name, "%s%s %g", name->len ? " + " : "",
                               field->materials[prism_region(prism)],
                               round(10 * thickness / MICRON) / 10);
        thickness = 0;
    }
    g_string_append(name, name->len ? " µm" : "uncoated");
    return g_string_free(name, FALSE);
}

/* Each facet gets unknowns of its own, so that a zone's rim stays a step. */
Map *design_map(const Field *field, const Geometry *geometry, const View *view, unsigned faces) {
    static const Physics no_ambient;
    Coated apart = *field->coated;
    int count = TRIANGLE_NODES * apart.mesh->facet_count;
    g_autofree int *unknowns = g_new(int, count);
    g_autofree double *thickness = g_new0(double, count);
    for (int i = 0; i < count; i++) unknowns[i] = i;
    apart.outer = (void *)unknowns;
    for (const Prism *prism = apart.prisms; prism < apart.prisms + apart.prism_count; prism++)
        for (int i = 0; prism->layer != SKIN && i < TRIANGLE_NODES; i++)
            thickness[TRIANGLE_NODES * prism->facet + i] += prism->thickness[i] / MICRON;
    Map *map = map_of_surface(&(Field){.coated = &apart, .physics = &no_ambient, .rise = thickness},
                              geometry, view, faces);

    g_autoptr(GArray) stacks = find_stacks(field->coated, view, faces);
    for (guint i = 0; i < stacks->len; i++) {
        const Stack *stack = &g_array_index(stacks, Stack, i);
        g_autofree char *name = name_of(field, stack);
        canvas_add_mark(&map->canvas, name, stack->at[0], stack->at[1]);
    }
    return map;
}

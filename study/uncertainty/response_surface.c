#include "study/uncertainty/response_surface.h"

#include <string.h>

static void shift_clear(void *shift) {
    g_free(((StreamShift *)shift)->stream);
}

GArray *stream_shifts_create(void) {
    GArray *shifts = g_array_new(FALSE, FALSE, sizeof(StreamShift));
    g_array_set_clear_func(shifts, shift_clear);
    return shifts;
}

void stream_shifts_add(GArray *shifts, const char *stream, double shift) {
    g_array_append_vals(shifts, &(StreamShift){g_strdup(stream), shift}, 1);
}

static void output_clear(void *item) {
    SurfaceOutput *output = item;
    g_free(output->name);
    g_array_unref(output->errors);
}

static void input_clear(void *item) {
    SurfaceInput *input = item;
    g_free(input->name);
    g_free(input->basis);
    g_array_unref(input->follows);
    g_free(input->effects);
}

ResponseSurface *response_surface_create(int samples, int seed) {
    ResponseSurface *surface = g_new(ResponseSurface, 1);
    *surface = (ResponseSurface){.samples = samples,
                                 .seed = seed,
                                 .outputs = g_array_new(FALSE, FALSE, sizeof(SurfaceOutput)),
                                 .inputs = g_array_new(FALSE, FALSE, sizeof(SurfaceInput))};
    g_array_set_clear_func(surface->outputs, output_clear);
    g_array_set_clear_func(surface->inputs, input_clear);
    return surface;
}

void response_surface_destroy(ResponseSurface *surface) {
    if (!surface) return;
    g_array_unref(surface->outputs);
    g_array_unref(surface->inputs);
    g_free(surface);
}

int surface_find_output(const ResponseSurface *surface, const char *name) {
    for (guint i = 0; i < surface->outputs->len; i++)
        if (strcmp(surface_output(surface, i)->name, name) == 0) return (int)i;
    return -1;
}

int surface_find_in_cut(const ResponseSurface *surface, const char *name) {
    g_autofree char *in_cut = g_strconcat(TIME_CUT_END, name, NULL);
    int index = surface_find_output(surface, in_cut);
    return index >= 0 ? index : surface_find_output(surface, name);
}

static json_t *store_shifts(const GArray *shifts) {
    json_t *stored = json_object();
    for (guint i = 0; i < shifts->len; i++) {
        const StreamShift *shift = &g_array_index(shifts, StreamShift, i);
        result_put(stored, shift->stream, shift->shift);
    }
    return stored;
}

static GArray *load_shifts(json_t *stored) {
    GArray *shifts = stream_shifts_create();
    const char *stream = NULL;
    json_t *shift = NULL;
    json_object_foreach (stored, stream, shift)
        stream_shifts_add(shifts, stream, json_number_value(shift));
    return shifts;
}

static json_t *store_input(const SurfaceInput *input, guint outputs) {
    const Spread *spread = &input->spread;
    json_t *effects = json_array();
    for (guint i = 0; i < outputs; i++)
        for (int k = 0; k < KNOTS; k++)
            json_array_append_new(effects, json_real(input->effects[i][k]));
    json_t *stored = json_pack(
        "{sssssisfsfsfsbs[fff]soso}", "name", input->name, "basis", input->basis, "form",
        (int)spread->form, "centre", spread->centre, "low", spread->low, "high", spread->high,
        "logarithmic", input->logarithmic, "knots", input->knots[0], input->knots[1],
        input->knots[2], "follows", store_shifts(input->follows), "effects", effects);
    result_put(stored, "least", input->least);
    result_put(stored, "most", input->most);
    return stored;
}

static SurfaceInput load_input(const json_t *stored, size_t outputs) {
    SurfaceInput input = {
        .name = g_strdup(result_text(stored, "name")),
        .basis = g_strdup(result_text(stored, "basis")),
        .spread = {(SpreadForm)json_integer_value(json_object_get(stored, "form")),
                   result_number(stored, "centre"), result_number(stored, "low"),
                   result_number(stored, "high")},
        .least = result_number(stored, "least"),
        .most = result_number(stored, "most"),
        .follows = load_shifts(json_object_get(stored, "follows")),
        .logarithmic = json_is_true(json_object_get(stored, "logarithmic")),
        .effects = g_malloc_n(outputs, sizeof(double[KNOTS]))};
    const json_t *knots = json_object_get(stored, "knots"),
                 *effects = json_object_get(stored, "effects");
    for (size_t k = 0; k < KNOTS; k++) {
        input.knots[k] = json_number_value(json_array_get(knots, k));
        for (size_t i = 0; i < outputs; i++)
            input.effects[i][k] = json_number_value(json_array_get(effects, KNOTS * i + k));
    }
    return input;
}

json_t *response_surface_store(const ResponseSurface *surface) {
    json_t *outputs = json_object(), *inputs = json_array();
    for (guint i = 0; i < surface->outputs->len; i++) {
        const SurfaceOutput *output = surface_output(surface, i);
        json_t *stored =
            json_pack("{sfsfsosb}", "value", output->value, "zero", output->zero, "errors",
                      store_shifts(output->errors), "logarithmic", output->logarithmic);
        result_put(stored, "ceiling", output->ceiling);
        json_object_set_new(outputs, output->name, stored);
    }
    for (guint i = 0; i < surface->inputs->len; i++)
        json_array_append_new(inputs,
                              store_input(surface_input(surface, i), surface->outputs->len));
    return json_pack("{sisisososb}", "samples", surface->samples, "seed", surface->seed, "outputs",
                     outputs, "inputs", inputs, "friction_assumed", surface->friction_assumed);
}

ResponseSurface *response_surface_load(const json_t *stored) {
    ResponseSurface *surface =
        response_surface_create((int)json_integer_value(json_object_get(stored, "samples")),
                                (int)json_integer_value(json_object_get(stored, "seed")));
    surface->friction_assumed = json_is_true(json_object_get(stored, "friction_assumed"));
    const char *name = NULL;
    json_t *entry = NULL;
    json_object_foreach (json_object_get(stored, "outputs"), name, entry) {
        SurfaceOutput output = {.name = g_strdup(name),
                                .value = result_number(entry, "value"),
                                .zero = result_number(entry, "zero"),
                                .ceiling = result_number(entry, "ceiling"),
                                .logarithmic = json_is_true(json_object_get(entry, "logarithmic")),
                                .errors = load_shifts(json_object_get(entry, "errors"))};
        g_array_append_val(surface->outputs, output);
    }
    const json_t *inputs = json_object_get(stored, "inputs");
    for (size_t i = 0; i < json_array_size(inputs); i++) {
        SurfaceInput input = load_input(json_array_get(inputs, i), surface->outputs->len);
        g_array_append_val(surface->inputs, input);
    }
    return surface;
}

#include "postproc/draw/pictures_json.h"

#include <string.h>

enum {
    NO_VALUE = UINT16_MAX,
    LONGEST_GRID_SIDE = 1 << 15, /* so that a grid's points can be counted in an int */
    LONGEST_LIMITS_SIDE = 100
};

static const char *const map_keys[MAP_KINDS] = {
    [MAP_RAKE] = "rake",
    [MAP_FLANK] = "flank",
    [MAP_SECTION] = "section",
    [MAP_LAYER_STRESS] = "stress-layer",
    [MAP_SECTION_STRESS] = "stress-section",
    [MAP_STRESS_RANGE] = "stress-range",
    [MAP_WEAR] = "wear",
    [MAP_RAKE_COATING] = "coating-rake",
    [MAP_FLANK_COATING] = "coating-flank",
};

/* Writing */

static json_t *put_array(json_t *object, const char *key) {
    json_t *array = json_array();
    json_object_set_new(object, key, array);
    return array;
}

static json_t *append_named(json_t *array, const char *name) {
    json_t *entry = json_object();
    result_put_text(entry, "name", name);
    json_array_append_new(array, entry);
    return entry;
}

static void put_numbers(json_t *object, const char *key, const double *numbers, int count) {
    json_t *array = put_array(object, key);
    for (int i = 0; i < count; i++) json_array_append_new(array, json_real(numbers[i]));
}

static void put_base64(json_t *object, const char *key, const void *bytes, size_t size) {
    g_autofree char *text = g_base64_encode(bytes, size);
    json_object_set_new(object, key, json_string_nocheck(text));
}

static void put_values(json_t *object, const float *values, int count) {
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < count; i++) {
        if (!isfinite(values[i])) continue;
        low = MIN(low, values[i]);
        high = MAX(high, values[i]);
    }
    double unit = high > low ? (high - low) / (NO_VALUE - 1) : 1;
    g_autofree uint16_t *codes = g_new(uint16_t, count);
    for (int i = 0; i < count; i++)
        codes[i] = isfinite(values[i]) ? (uint16_t)lround((values[i] - low) / unit) : NO_VALUE;
    put_base64(object, "values", codes, (size_t)count * sizeof *codes);
    result_put(object, "least", isfinite(low) ? low : 0);
    result_put(object, "unit", unit);
}

static void put_canvas(json_t *object, const Canvas *canvas) {
    json_object_set_new(object, "columns", json_integer(canvas->columns));
    json_object_set_new(object, "rows", json_integer(canvas->rows));
    result_put(object, "step", canvas->step);
    json_t *outlines = put_array(object, "outlines");
    for (guint i = 0; i < canvas->outlines->len; i++) {
        const CanvasOutline *outline = &g_array_index(canvas->outlines, CanvasOutline, i);
        result_put_text(append_named(outlines, outline->name), "path", outline->path);
    }
    json_t *marks = put_array(object, "marks");
    for (guint i = 0; i < canvas->marks->len; i++) {
        const CanvasMark *mark = &g_array_index(canvas->marks, CanvasMark, i);
        json_t *entry = append_named(marks, mark->name);
        result_put(entry, "x", mark->x);
        result_put(entry, "y", mark->y);
    }
}

static void put_map(json_t *object, const Map *map) {
    put_canvas(object, &map->canvas);
    result_put_text(object, "shape", map->shape);
    put_values(object, map->values, map->canvas.columns * map->canvas.rows);
}

static void put_scene(json_t *object, const Scene *scene) {
    put_canvas(object, &scene->canvas);
    put_base64(object, "png", g_bytes_get_data(scene->png, NULL), g_bytes_get_size(scene->png));
    result_put_text(object, "edges", scene->edges);
    put_numbers(object, "levels", scene->levels.at, scene->levels.count + 1);
    json_object_set_new(object, "below", json_boolean(scene->levels.passed[0]));
    json_object_set_new(object, "above", json_boolean(scene->levels.passed[1]));
    json_t *axes = put_array(object, "axes");
    for (int i = 0; i < 3; i++)
        json_array_append_new(axes, json_pack("[ff]", scene->axes[i][0], scene->axes[i][1]));
}

static void put_points(json_t *object, const char *key, const GArray *points) {
    json_t *pairs = put_array(object, key);
    for (guint i = 0; i < points->len; i++) {
        const SlicePoint *point = &g_array_index(points, SlicePoint, i);
        json_array_append_new(pairs, json_pack("[ff]", point->place, point->temperature));
    }
}

static void put_profiles(json_t *stored, const SliceProfiles *profiles) {
    put_points(stored, "flow", profiles->surface);
    if (profiles->beneath->len) put_points(stored, "flow_beneath", profiles->beneath);
    json_t *layers = put_array(stored, "layers");
    for (guint i = 0; i < profiles->layers->len; i++) {
        const LayerProfile *layer = &g_array_index(profiles->layers, LayerProfile, i);
        put_points(append_named(layers, layer->material), "points", layer->points);
    }
}

static void put_stack(json_t *object, const LayerStack *stack) {
    json_object_set_new(object, "columns", json_integer(stack->columns));
    json_object_set_new(object, "rows", json_integer(stack->rows));
    put_values(object, stack->values, stack->columns * stack->rows);
    result_put(object, "length", stack->length);
    result_put(object, "contact_end", stack->contact_end);
    result_put(object, "bottom", stack->bottom);
    result_put(object, "top", stack->top);
    json_t *layers = put_array(object, "layers");
    for (guint i = 0; i < stack->layers->len; i++) {
        const StackLayer *layer = &g_array_index(stack->layers, StackLayer, i);
        put_numbers(append_named(layers, layer->material), "top", layer->top, stack->columns);
    }
}

static void put_edge(json_t *object, const EdgeSection *section) {
    put_canvas(result_branch(object, "areas"), &section->areas);
    put_canvas(result_branch(object, "lines"), &section->lines);
    result_put(object, "detail", section->detail);
}

static void put_limits(json_t *object, const LimitsMap *map) {
    json_object_set_new(object, "side", json_integer(map->side));
    json_object_set_new(object, "interpolated", json_boolean(map->interpolated));
    json_t *axes = put_array(object, "axes");
    for (const LimitsAxis *axis = map->axes; axis < map->axes + 2; axis++)
        json_array_append_new(
            axes, json_pack("{sssfsf}", "key", axis->key, "low", axis->low, "high", axis->high));
    json_t *limits = put_array(object, "limits");
    for (const MappedLimit *limit = map->limits; limit < map->limits + map->limit_count; limit++)
        put_numbers(append_named(limits, limit->name), "excess", limit->excess,
                    map->side * map->side);
}

json_t *pictures_to_json(const Pictures *pictures) {
    json_t *stored = json_object();
    if (pictures->first_of_variant) json_object_set_new(stored, "first", json_true());
    if (pictures->stress_in_cut) json_object_set_new(stored, "stress_in_cut", json_true());
    result_put(stored, "time", pictures->time);
    result_put(stored, "peak", pictures->peak);
    result_put(stored, "seat_loss", pictures->seat_loss);
    result_put(stored, "clamp_loss", pictures->clamp_loss);
    for (int kind = 0; kind < MAP_KINDS; kind++)
        if (pictures->maps[kind])
            put_map(result_branch(stored, map_keys[kind]), pictures->maps[kind]);
    if (pictures->profiles) put_profiles(stored, pictures->profiles);
    if (pictures->stack) put_stack(result_branch(stored, "stack"), pictures->stack);
    if (pictures->edge) put_edge(result_branch(stored, "edge"), pictures->edge);
    if (pictures->tool) put_scene(result_branch(stored, "tool"), pictures->tool);
    if (pictures->corner) put_scene(result_branch(stored, "corner"), pictures->corner);
    if (pictures->limits) put_limits(result_branch(stored, "limits"), pictures->limits);
    return stored;
}

/* Reading */

/* Those that are missing are 0. */
static void read_numbers(const json_t *array, double *numbers, int count) {
    for (int i = 0; i < count; i++)
        numbers[i] = json_number_value(json_array_get(array, (size_t)i));
}

/* The points along one side of a grid; 0 if no grid can have so many, or so few. */
static int read_side(const json_t *object, const char *key, int longest) {
    double side = result_number(object, key);
    return side >= 2 && side <= longest ? (int)side : 0;
}

/* NULL unless there are `count` of them. */
static float *read_values(const json_t *object, size_t count) {
    gsize size = 0;
    g_autofree guchar *bytes = g_base64_decode(result_text(object, "values"), &size);
    bool are_floats = size == count * sizeof(float), are_codes = size == count * sizeof(uint16_t);
    if (!count || !(are_floats || are_codes)) return NULL;

    float *values = g_new(float, count);
    if (are_floats) {
        memcpy(values, bytes, size);
    } else {
        const uint16_t *codes = (uint16_t *)(void *)bytes;
        double least = result_number(object, "least"), unit = result_number(object, "unit");
        for (size_t i = 0; i < count; i++)
            values[i] = codes[i] == NO_VALUE ? NAN : (float)(least + unit * codes[i]);
    }
    for (size_t i = 0; i < count; i++)
        if (isinf(values[i])) values[i] = NAN; /* no scale of colours could hold it */
    return values;
}

/* If it fails, there is nothing to clear. */
static bool read_canvas(const json_t *object, Canvas *canvas) {
    int columns = read_side(object, "columns", LONGEST_GRID_SIDE);
    int rows = read_side(object, "rows", LONGEST_GRID_SIDE);
    double step = result_number(object, "step");
    if (!columns || !rows || !(step > 0)) return false;

    *canvas = canvas_create(columns, rows, step);
    size_t index = 0;
    json_t *entry = NULL;
    json_array_foreach(json_object_get(object, "outlines"), index, entry) {
        canvas_add_path(canvas, result_text(entry, "name"), result_text(entry, "path"));
    }
    json_array_foreach(json_object_get(object, "marks"), index, entry) {
        canvas_add_mark(canvas, result_text(entry, "name"), result_number(entry, "x"),
                        result_number(entry, "y"));
    }
    return true;
}

static Map *read_map(const json_t *object) {
    Canvas canvas;
    if (!read_canvas(object, &canvas)) return NULL;
    float *values = read_values(object, (size_t)canvas.columns * (size_t)canvas.rows);
    if (!values) {
        canvas_clear(&canvas);
        return NULL;
    }
    Map *map = g_new(Map, 1);
    *map = (Map){canvas, values, g_strdup(result_text(object, "shape"))};
    return map;
}

static Scene *read_scene(const json_t *object) {
    const json_t *edges = json_object_get(object, "levels");
    size_t edge_count = json_array_size(edges);
    Canvas canvas;
    if (edge_count < 2 || edge_count > MOST_BANDS + 1 || !read_canvas(object, &canvas)) return NULL;

    gsize size = 0;
    guchar *png = g_base64_decode(result_text(object, "png"), &size);
    Scene *scene = g_new(Scene, 1);
    *scene = (Scene){.canvas = canvas,
                     .png = g_bytes_new_take(png, size),
                     .levels = {.count = (int)edge_count - 1,
                                .passed = {json_is_true(json_object_get(object, "below")),
                                           json_is_true(json_object_get(object, "above"))},
                                .unit = "°C"},
                     .edges = g_strdup(result_text(object, "edges"))};
    read_numbers(edges, scene->levels.at, (int)edge_count);
    for (size_t i = 0; i < 3; i++)
        read_numbers(json_array_get(json_object_get(object, "axes"), i), scene->axes[i], 2);
    return scene;
}

static void read_points(const json_t *pairs, GArray *points) {
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        double pair[2];
        read_numbers(json_array_get(pairs, i), pair, 2);
        SlicePoint point = {pair[0], pair[1]};
        g_array_append_val(points, point);
    }
}

static SliceProfiles *read_profiles(const json_t *stored) {
    const json_t *flow = json_object_get(stored, "flow");
    if (!flow) return NULL;
    SliceProfiles *profiles = slice_profiles_create();
    read_points(flow, profiles->surface);
    read_points(json_object_get(stored, "flow_beneath"), profiles->beneath);
    size_t index = 0;
    json_t *layer = NULL;
    json_array_foreach(json_object_get(stored, "layers"), index, layer) {
        GArray *points = slice_profiles_add_layer(profiles, result_text(layer, "name"));
        read_points(json_object_get(layer, "points"), points);
    }
    return profiles;
}

static LayerStack *read_stack(const json_t *object) {
    const json_t *layers = json_object_get(object, "layers");
    if (!json_array_size(layers)) return NULL;
    int columns = read_side(object, "columns", LONGEST_GRID_SIDE);
    int rows = read_side(object, "rows", LONGEST_GRID_SIDE);
    float *values = read_values(object, (size_t)columns * (size_t)rows);
    if (!values) return NULL;

    LayerStack *stack = layer_stack_create(columns, rows, values);
    stack->length = result_number(object, "length");
    stack->contact_end = result_number(object, "contact_end");
    stack->bottom = result_number(object, "bottom");
    stack->top = result_number(object, "top");
    size_t index = 0;
    json_t *layer = NULL;
    json_array_foreach(layers, index, layer) {
        double *top = layer_stack_add_layer(stack, result_text(layer, "name"));
        read_numbers(json_object_get(layer, "top"), top, columns);
    }
    return stack;
}

static EdgeSection *read_edge(const json_t *object) {
    EdgeSection section = {.detail = result_number(object, "detail")};
    if (!(section.detail > 0) || !read_canvas(json_object_get(object, "areas"), &section.areas))
        return NULL;
    if (read_canvas(json_object_get(object, "lines"), &section.lines))
        return g_memdup2(&section, sizeof section);
    canvas_clear(&section.areas);
    return NULL;
}

static LimitsMap *read_limits(const json_t *object) {
    const json_t *axes = json_object_get(object, "axes");
    const json_t *limits = json_object_get(object, "limits");
    int side = read_side(object, "side", LONGEST_LIMITS_SIDE);
    if (!side || json_array_size(axes) != 2) return NULL;

    LimitsMap *map = limits_map_create(side, (int)json_array_size(limits));
    map->interpolated = json_is_true(json_object_get(object, "interpolated"));
    for (size_t i = 0; i < 2; i++) {
        const json_t *axis = json_array_get(axes, i);
        map->axes[i] = (LimitsAxis){g_strdup(result_text(axis, "key")), result_number(axis, "low"),
                                    result_number(axis, "high")};
    }
    for (int i = 0; i < map->limit_count; i++) {
        const json_t *limit = json_array_get(limits, (size_t)i);
        map->limits[i].name = g_strdup(result_text(limit, "name"));
        read_numbers(json_object_get(limit, "excess"), map->limits[i].excess, side * side);
    }
    return map;
}

bool pictures_json_is_first(const json_t *stored) {
    return json_is_true(json_object_get(stored, "first"));
}

bool pictures_json_has_detail(const json_t *stored) {
    return json_object_get(stored, "edge") != NULL;
}

Pictures *pictures_from_json(const json_t *stored) {
    Pictures *pictures = pictures_create();
    pictures->first_of_variant = pictures_json_is_first(stored);
    pictures->stress_in_cut = json_is_true(json_object_get(stored, "stress_in_cut"));
    pictures->time = result_number(stored, "time");
    pictures->peak = result_number(stored, "peak");
    pictures->seat_loss = result_number(stored, "seat_loss");
    pictures->clamp_loss = result_number(stored, "clamp_loss");
    for (int kind = 0; kind < MAP_KINDS; kind++)
        pictures->maps[kind] = read_map(json_object_get(stored, map_keys[kind]));
    pictures->profiles = read_profiles(stored);
    pictures->stack = read_stack(json_object_get(stored, "stack"));
    pictures->edge = read_edge(json_object_get(stored, "edge"));
    pictures->tool = read_scene(json_object_get(stored, "tool"));
    pictures->corner = read_scene(json_object_get(stored, "corner"));
    pictures->limits = read_limits(json_object_get(stored, "limits"));
    return pictures;
}

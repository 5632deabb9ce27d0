#include "postproc/draw/plate.h"

#include "base/text.h"
#include "postproc/draw/isolines.h"
#include "postproc/draw/scene.h"

enum { LEFT = 8, FOOT = 30, MOST_LABELS = 24 };

static const char *const inks[] = {"#00c8f0", "#5cdc4a", "#ff7de9", "#b9b9b9"};

/* Where the picture lies in its figure. */
typedef struct {
    double top, width, height;
    double scale; /* figure units for each of its steps */
} Frame;

static Frame frame_of(const json_t *picture, const char *title, const Style *style) {
    double top = svg_title_height(title, style->width),
           columns = result_number(picture, "columns") - 1,
           rows = result_number(picture, "rows") - 1,
           scale = fmin((style->width - 2 * LEFT - COLOUR_BAR_WIDTH) / columns,
                        (style->height - top - FOOT) / rows);
    return (Frame){top, scale * columns, scale * rows, scale};
}

static void open_frame(GString *svg, const Frame *frame, const char *id) {
    g_string_append_printf(svg,
                           "<clipPath id=\"%s-frame\"><rect width=\"%.1f\" height=\"%.1f\"/>"
                           "</clipPath>\n<g transform=\"translate(%d %g) scale(%g)\" "
                           "clip-path=\"url(#%s-frame)\">",
                           id, frame->width / frame->scale, frame->height / frame->scale, LEFT,
                           frame->top, frame->scale, id);
}

static void draw_path(GString *svg, const char *path, const char *ink, double width) {
    g_string_append(svg, "<path d=\"");
    markup_append(svg, path);
    g_string_append_printf(
        svg, "\" fill=\"none\" stroke=\"%s\" stroke-width=\"%.3g\" stroke-linejoin=\"round\"/>\n",
        ink, width);
}

/* The contact was added last, and has the first ink in every figure. */
static const json_t *outline_at(const json_t *picture, size_t index) {
    const json_t *outlines = json_object_get(picture, "outlines");
    return json_array_get(outlines, json_array_size(outlines) - 1 - index);
}

static void draw_outlines(GString *svg, const json_t *picture, const Frame *frame) {
    for (size_t i = json_array_size(json_object_get(picture, "outlines")); i-- > 0;)
        draw_path(svg, result_text(outline_at(picture, i), "path"),
                  inks[MIN(i, G_N_ELEMENTS(inks) - 1)], 1.3 / frame->scale);
}

/* A label moves down until it is clear of the earlier ones. */
static void draw_marks(GString *svg, const json_t *picture, const Frame *frame) {
    const json_t *marks = json_object_get(picture, "marks");
    double taken[MOST_LABELS][3];
    for (size_t i = 0; i < json_array_size(marks); i++) {
        const json_t *mark = json_array_get(marks, i);
        double x = LEFT + frame->scale * result_number(mark, "x"),
               y = frame->top + frame->scale * result_number(mark, "y"),
               room = fmin(svg_text_width(result_text(mark, "name")), 170),
               left = x + 14 + room < LEFT + frame->width ? x + 14 : fmax(x - 14 - room, LEFT),
               line = fmax(y - 12, frame->top + 12);
        g_string_append_printf(
            svg, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.8\" fill=\"#fff\" stroke=\"#000\"/>", x, y);
        if (i >= MOST_LABELS) continue;
        for (size_t k = 0; k < i;) {
            bool clash =
                fabs(taken[k][2] - line) < 13 && left < taken[k][1] && left + room > taken[k][0];
            line += 14 * clash;
            k = clash ? 0 : k + 1;
        }
        taken[i][0] = left, taken[i][1] = left + room, taken[i][2] = line;
        g_string_append_printf(svg, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"#999\"/>",
                               x + (left > x ? 2 : -2), y, left > x ? left - 2 : left + room,
                               line - 3);
        svg_text(svg, left, line, SVG_HALO, result_text(mark, "name"), room);
    }
}

static void draw_foot(GString *svg, const json_t *picture, const Frame *frame, double width) {
    double y = frame->top + frame->height + 18,
           per_mm = frame->scale / result_number(picture, "step"), bar = round_step(44 / per_mm, 1),
           x = LEFT + bar * per_mm + 16;
    g_autofree char *label = g_strconcat(text_rounded(bar, 3).text, " mm", NULL);
    g_string_append_printf(
        svg, "<path d=\"M%d %.0fv5h%.1fv-5\" fill=\"none\" stroke=\"#222\" stroke-width=\"1.2\"/>",
        LEFT, y, bar * per_mm);
    svg_text(svg, LEFT + bar * per_mm / 2, y, "font-size=\"12\" text-anchor=\"middle\"", label, 80);
    size_t count = json_array_size(json_object_get(picture, "outlines")),
           shown = MIN(count, G_N_ELEMENTS(inks));
    for (size_t i = 0; i < shown; i++) {
        const char *name = i + 1 == shown && count > shown
                               ? "others"
                               : result_text(outline_at(picture, i), "name");
        double room = fmin(svg_text_width(name), (width - x) / (double)(shown - i) - 26);
        g_string_append_printf(svg,
                               "<path d=\"M%.0f %.0fh14\" stroke=\"%s\" stroke-width=\"2.5\"/>", x,
                               y - 4, inks[i]);
        svg_text(svg, x + 18, y, "font-size=\"12\"", name, room);
        x += 26 + room;
    }
}

static char *finish(GString *svg, const json_t *picture, const Frame *frame, const Levels *levels,
                    const Style *style) {
    draw_marks(svg, picture, frame);
    draw_foot(svg, picture, frame, style->width);
    levels_draw_bar(svg, levels, 2 * LEFT + frame->width + 2, frame->top,
                    frame->top + frame->height);
    return svg_end(svg);
}

char *plate_of_map(const json_t *map, const char *id, const char *title, const Levels *levels,
                   const Style *style) {
    g_autofree float *values = map_values(map);
    if (!values) return NULL;
    Frame frame = frame_of(map, title, style);
    ValueGrid grid = {(int)result_number(map, "columns"), (int)result_number(map, "rows"), values,
                      NULL, NULL};
    GString *svg = svg_begin(title, style->width, style->height);
    g_string_append_printf(svg, "<clipPath id=\"%s-shape\"><path d=\"", id);
    markup_append(svg, result_text(map, "shape"));
    g_string_append(svg, "\"/></clipPath>");
    open_frame(svg, &frame, id);
    g_string_append_printf(svg,
                           "<rect width=\"%d\" height=\"%d\" fill=\"%s\"/>"
                           "<g clip-path=\"url(#%s-shape)\">\n",
                           grid.columns, grid.rows, levels->diverging ? "#fff" : "#e9ebee", id);
    isolines_fill(svg, &grid, levels, 0.15);
    /* No stress is nearly white, so the tool needs a rim. */
    if (levels->diverging) draw_path(svg, result_text(map, "shape"), "#555", 1.6 / frame.scale);
    draw_outlines(svg, map, &frame);
    g_string_append(svg, "</g></g>\n");
    return finish(svg, map, &frame, levels, style);
}

static void draw_axes(GString *svg, const json_t *scene, const Frame *frame) {
    double x = LEFT + frame->width - 32, y = frame->top + frame->height - 6;
    for (size_t axis = 0; axis < 3; axis++) {
        const json_t *way = json_array_get(json_object_get(scene, "axes"), axis);
        double right = json_number_value(json_array_get(way, 0)),
               down = json_number_value(json_array_get(way, 1));
        g_string_append_printf(
            svg, "<path d=\"M%.1f %.1fl%.1f %.1f\" stroke=\"#888\" stroke-width=\"1.3\"/>", x, y,
            24 * right, 24 * down);
        svg_text(svg, x + 32 * right - 3, y + 33 * down + 3, SVG_HALO,
                 (char[]){(char)('x' + axis), '\0'}, 20);
    }
}

char *plate_of_scene(const json_t *scene, const char *id, const char *title, const Style *style) {
    if (!*result_text(scene, "png")) return NULL;
    Frame frame = frame_of(scene, title, style);
    Levels levels = scene_levels(scene);
    GString *svg = svg_begin(title, style->width, style->height);
    open_frame(svg, &frame, id);
    g_string_append_printf(svg,
                           "<image x=\"-.5\" y=\"-.5\" width=\"%.0f\" height=\"%.0f\" "
                           "xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
                           "xlink:href=\"data:image/png;base64,",
                           result_number(scene, "columns"), result_number(scene, "rows"));
    markup_append(svg, result_text(scene, "png"));
    g_string_append(svg, "\"/>\n");
    draw_path(svg, result_text(scene, "edges"), "#a9a3b8", 0.7 / frame.scale);
    draw_outlines(svg, scene, &frame);
    g_string_append(svg, "</g>\n");
    draw_axes(svg, scene, &frame);
    return finish(svg, scene, &frame, &levels, style);
}

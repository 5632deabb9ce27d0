#include "postproc/draw/plate.h"

#include "base/text.h"
#include "postproc/draw/isolines.h"

enum { LEFT = 8, FOOT = 30, MOST_LABELS = 24 };

static const char *const inks[] = {"#00c8f0", "#5cdc4a", "#ff7de9", "#b9b9b9"};

/* Where the picture lies in its figure. */
typedef struct {
    double top, width, height;
    double scale; /* figure units for each of its steps */
} Frame;

static Frame frame_of(const Canvas *canvas, const char *title, const Style *style) {
    double top = svg_title_height(title, style->width), columns = canvas->columns - 1,
           rows = canvas->rows - 1,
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
static const CanvasOutline *outline_at(const Canvas *canvas, size_t index) {
    return &g_array_index(canvas->outlines, CanvasOutline, canvas->outlines->len - 1 - index);
}

static void draw_outlines(GString *svg, const Canvas *canvas, const Frame *frame) {
    for (size_t left = canvas->outlines->len; left > 0; left--) {
        size_t i = left - 1;
        draw_path(svg, outline_at(canvas, i)->path, inks[MIN(i, G_N_ELEMENTS(inks) - 1)],
                  1.3 / frame->scale);
    }
}

typedef struct {
    double left, right, baseline; /* in the figure's units */
} MarkLabel;

static bool overlaps_any(const MarkLabel *label, const MarkLabel *others, guint count) {
    for (const MarkLabel *other = others; other < others + count; other++)
        if (fabs(other->baseline - label->baseline) < 13 && label->left < other->right &&
            label->right > other->left)
            return true;
    return false;
}

/* A label moves down until it is clear of the earlier ones. */
static void draw_marks(GString *svg, const Canvas *canvas, const Frame *frame) {
    MarkLabel labels[MOST_LABELS];
    for (guint i = 0; i < canvas->marks->len; i++) {
        const CanvasMark *mark = &g_array_index(canvas->marks, CanvasMark, i);
        double x = LEFT + frame->scale * mark->x, y = frame->top + frame->scale * mark->y;
        g_string_append_printf(
            svg, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.8\" fill=\"#fff\" stroke=\"#000\"/>", x, y);
        if (i >= MOST_LABELS) continue;

        double room = fmin(svg_text_width(mark->name), 170);
        double left = x + 14 + room < LEFT + frame->width ? x + 14 : fmax(x - 14 - room, LEFT);
        MarkLabel label = {left, left + room, fmax(y - 12, frame->top + 12)};
        while (overlaps_any(&label, labels, i)) label.baseline += 14;
        labels[i] = label;

        bool on_right = left > x;
        g_string_append_printf(svg, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"#999\"/>",
                               on_right ? x + 2 : x - 2, y, on_right ? left - 2 : label.right,
                               label.baseline - 3);
        svg_text(svg, left, label.baseline, SVG_HALO, mark->name, room);
    }
}

static void draw_foot(GString *svg, const Canvas *canvas, const Frame *frame, double width) {
    double y = frame->top + frame->height + 18, per_mm = frame->scale / canvas->step,
           bar = round_step(44 / per_mm, 1), x = LEFT + bar * per_mm + 16;
    g_autofree char *label = g_strconcat(text_rounded(bar, 3).text, " mm", NULL);
    g_string_append_printf(
        svg, "<path d=\"M%d %.0fv5h%.1fv-5\" fill=\"none\" stroke=\"#222\" stroke-width=\"1.2\"/>",
        LEFT, y, bar * per_mm);
    svg_text(svg, LEFT + bar * per_mm / 2, y, "font-size=\"12\" text-anchor=\"middle\"", label, 80);
    size_t count = canvas->outlines->len, shown = MIN(count, G_N_ELEMENTS(inks));
    for (size_t i = 0; i < shown; i++) {
        const char *name = i + 1 == shown && count > shown ? "others" : outline_at(canvas, i)->name;
        double room = fmin(svg_text_width(name), (width - x) / (double)(shown - i) - 26);
        g_string_append_printf(svg,
                               "<path d=\"M%.0f %.0fh14\" stroke=\"%s\" stroke-width=\"2.5\"/>", x,
                               y - 4, inks[i]);
        svg_text(svg, x + 18, y, "font-size=\"12\"", name, room);
        x += 26 + room;
    }
}

static char *finish(GString *svg, const Canvas *canvas, const Frame *frame, const Levels *levels,
                    const Style *style) {
    draw_marks(svg, canvas, frame);
    draw_foot(svg, canvas, frame, style->width);
    levels_draw_bar(svg, levels, 2 * LEFT + frame->width + 2, frame->top,
                    frame->top + frame->height);
    return svg_end(svg);
}

static GString *begin_map(const Map *map, const char *id, const char *title, const Levels *levels,
                          const Style *style, Frame frame) {
    ValueGrid grid = {map->canvas.columns, map->canvas.rows, map->values, NULL, NULL};
    GString *svg = svg_begin(title, style->width, style->height);
    g_string_append_printf(svg, "<clipPath id=\"%s-shape\"><path d=\"", id);
    markup_append(svg, map->shape);
    g_string_append(svg, "\"/></clipPath>");
    open_frame(svg, &frame, id);
    g_string_append_printf(svg,
                           "<rect width=\"%d\" height=\"%d\" fill=\"%s\"/>"
                           "<g clip-path=\"url(#%s-shape)\">\n",
                           grid.columns, grid.rows, levels->diverging ? "#fff" : "#e9ebee", id);
    isolines_fill(svg, &grid, levels, 0.15);
    /* No stress is nearly white, so the tool needs a rim. */
    if (levels->diverging) draw_path(svg, map->shape, "#555", 1.6 / frame.scale);
    draw_outlines(svg, &map->canvas, &frame);
    g_string_append(svg, "</g></g>\n");
    return svg;
}

char *plate_of_map(const Map *map, const char *id, const char *title, const Levels *levels,
                   const Style *style) {
    if (!map) return NULL;
    Frame frame = frame_of(&map->canvas, title, style);
    return finish(begin_map(map, id, title, levels, style, frame), &map->canvas, &frame, levels,
                  style);
}

char *plate_of_lettered_map(const Map *map, const char *id, const char *title, const Levels *levels,
                            const Style *style) {
    enum { LINE = 14, MOST_LETTERS = 8 };
    if (!map) return NULL;
    int count = (int)MIN(map->canvas.marks->len, MOST_LETTERS);
    Style above = *style;
    above.height = fmax(style->height - LINE * count, 0.5 * style->height);
    Frame frame = frame_of(&map->canvas, title, &above);
    GString *svg = begin_map(map, id, title, levels, style, frame);
    Canvas lettered = map->canvas,
           letters = canvas_create(lettered.columns, lettered.rows, lettered.step);
    for (int i = 0; i < count; i++) {
        const CanvasMark *mark = &g_array_index(map->canvas.marks, CanvasMark, i);
        g_autofree char *line = g_strdup_printf("%c: %s", 'A' + i, mark->name);
        canvas_add_mark(&letters, (char[]){line[0], '\0'}, mark->x, mark->y);
        svg_text(svg, LEFT, frame.top + frame.height + FOOT + 9 + LINE * i, "font-size=\"12\"",
                 line, style->width - 2 * LEFT);
    }
    lettered.marks = letters.marks;
    char *text = finish(svg, &lettered, &frame, levels, style);
    canvas_clear(&letters);
    return text;
}

static void draw_axes(GString *svg, const Scene *scene, const Frame *frame) {
    double x = LEFT + frame->width - 32, y = frame->top + frame->height - 6;
    for (size_t axis = 0; axis < 3; axis++) {
        double right = scene->axes[axis][0], down = scene->axes[axis][1];
        g_string_append_printf(
            svg, "<path d=\"M%.1f %.1fl%.1f %.1f\" stroke=\"#888\" stroke-width=\"1.3\"/>", x, y,
            24 * right, 24 * down);
        svg_text(svg, x + 32 * right - 3, y + 33 * down + 3, SVG_HALO,
                 (char[]){(char)('x' + axis), '\0'}, 20);
    }
}

char *plate_of_scene(const Scene *scene, const char *id, const char *title, const Style *style) {
    if (!scene || !g_bytes_get_size(scene->png)) return NULL;
    Frame frame = frame_of(&scene->canvas, title, style);
    g_autofree char *png =
        g_base64_encode(g_bytes_get_data(scene->png, NULL), g_bytes_get_size(scene->png));
    GString *svg = svg_begin(title, style->width, style->height);
    open_frame(svg, &frame, id);
    g_string_append_printf(svg,
                           "<image x=\"-.5\" y=\"-.5\" width=\"%d\" height=\"%d\" "
                           "xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
                           "xlink:href=\"data:image/png;base64,%s\"/>\n",
                           scene->canvas.columns, scene->canvas.rows, png);
    draw_path(svg, scene->edges, "#a9a3b8", 0.7 / frame.scale);
    draw_outlines(svg, &scene->canvas, &frame);
    g_string_append(svg, "</g>\n");
    draw_axes(svg, scene, &frame);
    return finish(svg, &scene->canvas, &frame, &scene->levels, style);
}

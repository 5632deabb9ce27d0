#include "postproc/draw/canvas.h"

#include "postproc/draw/loops.h"

static void outline_clear(void *item) {
    CanvasOutline *outline = item;
    g_free(outline->name);
    g_free(outline->path);
}

static void mark_clear(void *item) {
    CanvasMark *mark = item;
    g_free(mark->name);
}

Canvas canvas_create(int columns, int rows, double step) {
    Canvas canvas = {.columns = columns,
                     .rows = rows,
                     .step = step,
                     .outlines = g_array_new(FALSE, FALSE, sizeof(CanvasOutline)),
                     .marks = g_array_new(FALSE, FALSE, sizeof(CanvasMark))};
    g_array_set_clear_func(canvas.outlines, outline_clear);
    g_array_set_clear_func(canvas.marks, mark_clear);
    return canvas;
}

void canvas_clear(Canvas *canvas) {
    g_array_unref(canvas->outlines);
    g_array_unref(canvas->marks);
}

void canvas_add_path(Canvas *canvas, const char *name, const char *path) {
    if (!*path) return;
    CanvasOutline outline = {g_strdup(name), g_strdup(path)};
    g_array_append_val(canvas->outlines, outline);
}

void canvas_add_mark(Canvas *canvas, const char *name, double x, double y) {
    bool inside = x >= 0 && x < canvas->columns && y >= 0 && y < canvas->rows;
    if (!inside) return;
    CanvasMark mark = {g_strdup(name), x, y};
    g_array_append_val(canvas->marks, mark);
}

void canvas_project_loop(Canvas *canvas, const View *view, const char *name, double (*points)[3],
                         int count) {
    g_autoptr(GArray) segments = loops_create();
    for (int i = 0; i < count; i++) {
        double x[3];
        view_project(view, points[i], x);
        Segment segment = {i, (i + 1) % count, x[0], x[1]};
        g_array_append_val(segments, segment);
    }
    g_autofree char *path = loops_path(segments);
    canvas_add_path(canvas, name, path);
}

void canvas_project_mark(Canvas *canvas, const View *view, const char *name,
                         const double point[3]) {
    double x[3];
    view_project(view, point, x);
    canvas_add_mark(canvas, name, x[0], x[1]);
}

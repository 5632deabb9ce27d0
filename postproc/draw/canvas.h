/* What a map and a scene share: a grid of points over a view of the tool, and the outlines and
 * marks that are drawn on it. Places are in grid steps, right and down from the top left. */
#pragma once

#include "postproc/draw/view.h"

typedef struct {
    char *name;
    char *path; /* SVG, in steps */
} CanvasOutline;

typedef struct {
    char *name;
    double x, y; /* steps; within the grid */
} CanvasMark;

typedef struct {
    int columns, rows;
    double step;      /* mm between the points, as the scale bar says it */
    GArray *outlines; /* of CanvasOutline */
    GArray *marks;    /* of CanvasMark */
} Canvas;

Canvas canvas_create(int columns, int rows, double step);
void canvas_clear(Canvas *canvas);

/* Each copies its texts. An empty path, or a mark outside the grid, is left out. */
void canvas_add_path(Canvas *canvas, const char *name, const char *path);
void canvas_add_mark(Canvas *canvas, const char *name, double x, double y);

/* The same for a closed loop of points, or one point, in space (m). */
void canvas_project_loop(Canvas *canvas, const View *view, const char *name, double (*points)[3],
                         int count);
void canvas_project_mark(Canvas *canvas, const View *view, const char *name, const double point[3]);

/* A shaded view of the whole tool. Hidden faces are found for each pixel, so it is no vector art.
 */
#pragma once

#include "postproc/draw/canvas.h"
#include "postproc/draw/levels.h"
#include "postproc/fields/grid.h"

typedef struct {
    int columns, rows;
    double centre[3], width; /* m; with a width of 0, all of the tool is in view */
    Levels levels;           /* C */
} Camera;

typedef struct {
    Canvas canvas;     /* a step is a pixel */
    GBytes *png;       /* empty if it could not be made */
    Levels levels;     /* C, of its colours */
    char *edges;       /* the tool's visible edges as an SVG path, in steps */
    double axes[3][2]; /* how far right and down a unit along x, y and z leads */
} Scene;

/* Fills `view`, for further outlines and marks. */
Scene *scene_create(const Field *field, const Geometry *geometry, const Camera *camera, View *view);
void scene_destroy(Scene *scene);

/* A shaded view of the whole tool, as JSON like a map's:
 *
 *   columns, rows, step (mm), outlines, marks   as in a map
 *   png      its colours in base64. Hidden faces are found for each pixel, so this is no vector art
 *   levels   the edges of the colours' bands; `below` and `above` are set if values pass them
 *   edges    the tool's visible edges, as an SVG path
 *   axes     where a step along x, y and z leads in the picture
 */
#pragma once

#include "postproc/draw/levels.h"
#include "postproc/draw/map.h"

typedef struct {
    int columns, rows;
    double centre[3], width; /* m; with a width of 0, all of the tool is in view */
    Levels levels;
} Camera;

/* Fills `view`, for further outlines and marks. */
json_t *scene_create(const Field *field, const Geometry *geometry, const Camera *camera,
                     View *view);

Levels scene_levels(const json_t *scene);

/* A flat picture of a field: its values on a grid. */
#pragma once

#include "postproc/draw/canvas.h"
#include "postproc/fields/grid.h"

enum { MAP_COLUMNS = 128, MAP_ROWS = 96 };

typedef struct {
    Canvas canvas;
    float *values; /* in the field's unit, by rows; continued a little past the tool, then NAN */
    char *shape;   /* the tool's outline as an SVG path, in steps */
} Map;

/* The outer surface of some faces, with the zones on them outlined. */
Map *map_of_surface(const Field *field, const Geometry *geometry, const View *view, unsigned faces);

/* The bodies, cut by the view's own plane. */
Map *map_of_section(const Field *field, const View *view);

void map_destroy(Map *map);

/* Widens `ends` to hold the map's values. `map` may be NULL. */
void map_widen(const Map *map, double ends[2]);

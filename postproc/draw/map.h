/* A flat picture of a field, as JSON, so that it can wait in a study's checkpoint:
 *
 *   columns, rows, step (mm)   a grid, from the top left
 *   values, least, unit        its values, continued a little past the tool: 16-bit counts of
 * `unit` over `least`, in base64 shape                      the tool's outline as an SVG path, in
 * grid steps outlines [{name, path}], marks [{name, x, y}]
 */
#pragma once

#include "postproc/draw/view.h"
#include "postproc/fields/grid.h"
#include "postproc/result.h"

enum { MAP_COLUMNS = 128, MAP_ROWS = 96 };

/* The outer surface of some faces, with the zones on them outlined. */
json_t *map_of_surface(const Field *field, const Geometry *geometry, const View *view,
                       unsigned faces);

/* The bodies, cut by the view's own plane. */
json_t *map_of_section(const Field *field, const View *view);

void map_add_path(json_t *map, const char *name, const char *path);
void map_add_outline(json_t *map, const View *view, const char *name, double (*points)[3],
                     int count);
void map_add_mark(json_t *map, const View *view, const char *name, const double point[3]);

/* Sets the grid and its values. */
void map_put_values(json_t *map, const float *values, int columns, int rows);

/* The grid's values, or NULL if the map is missing or damaged. The caller frees them. */
float *map_values(const json_t *map);

/* The range of a map's values, added to `ends`. */
void map_widen(const json_t *map, double ends[2]);

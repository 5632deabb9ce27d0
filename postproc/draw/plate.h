/* Figures of the tool itself: a picture with its outlines, marks, scale and colours. Each returns
 * SVG that the caller frees, or NULL if there is no picture. */
#pragma once

#include "postproc/draw/levels.h"
#include "postproc/result.h"

/* From postproc/draw/map.h. `id` is unique in the page. */
char *plate_of_map(const json_t *map, const char *id, const char *title, const Levels *levels,
                   const Style *style);

/* From postproc/draw/scene.h. */
char *plate_of_scene(const json_t *scene, const char *id, const char *title, const Style *style);

/* Figures of the tool itself: a picture with its outlines, marks, scale and colours. Each returns
 * SVG that the caller frees, or NULL if there is no picture. */
#pragma once

#include "postproc/draw/map.h"
#include "postproc/draw/scene.h"

/* `id` is unique in the page. */
char *plate_of_map(const Map *map, const char *id, const char *title, const Levels *levels,
                   const Style *style);
char *plate_of_scene(const Scene *scene, const char *id, const char *title, const Style *style);

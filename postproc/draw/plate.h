/* Figures of the tool itself: a picture with its outlines, marks, scale and colours. Each returns
 * SVG that the caller frees, or NULL if there is no picture. */
#pragma once

#include "postproc/draw/design.h"
#include "postproc/draw/scene.h"

/* `id` is unique in the page. */
char *plate_of_map(const Map *map, const char *id, const char *title, const Levels *levels,
                   const Style *style);
char *plate_of_scene(const Scene *scene, const char *id, const char *title, const Style *style);

/* A map whose marks have long names. Those stand under it, each with a letter. */
char *plate_of_lettered_map(const Map *map, const char *id, const char *title, const Levels *levels,
                            const Style *style);

/* A page has at most one. */
char *plate_of_section(const EdgeSection *section, const char *title, const Style *style);

/* The temperatures under a line on the rake face, through every layer and into the substrate. */
#pragma once

#include "postproc/draw/map.h"

typedef struct {
    double edge[2], inward[2]; /* m: where it starts, and its direction */
    double length;             /* m */
    double hot;                /* m along it, where the layers are followed down */
} SliceLine;

/* Sets these in `pictures`, with lengths along the line in mm and depths in um:
 *
 *   flow, flow_beneath   [[distance, C]] on the surface and, if it is coated, on the substrate
 *   layers               [{name, points [[depth, C]]}] from the surface down, at the hot place
 *   stack                a map from the height `bottom` to `top` over the substrate, along
 * `length`, with layers [{name, top [a height for each column]}], the substrate first
 */
void slice_add(json_t *pictures, const Field *field, const SliceLine *line);

/* Pictures of the tool as it is made, with no field on it. */
#pragma once

#include "postproc/draw/map.h"
#include "postproc/draw/slice.h"

/* The coating's whole thickness (um) on some faces, with a mark that names each stack of layers. */
Map *design_map(const Field *field, const Geometry *geometry, const View *view, unsigned faces);

/* The insert, cut through its edge, to scale. Both parts lie on one grid. */
typedef struct {
    Canvas areas;  /* each layer from the outermost, then any skin, then the substrate */
    Canvas lines;  /* the contacts and a tip's joint. Its mark is the edge */
    double detail; /* steps: the width of a view that shows the hone and the layers */
} EdgeSection;

/* The view's plane holds the line. `land` is the wear land's height (m). NULL if no edge is there.
 */
EdgeSection *edge_section_create(const Field *field, const Geometry *geometry,
                                 const SliceLine *line, double land);
void edge_section_destroy(EdgeSection *section);

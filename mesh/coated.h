/* The mesh with its coating: prisms that stand on the facets, and the unknowns of the whole.
 *
 * Each facet has its own stack, so a zone's rim is a step. Over a node, each layer has one set of
 * unknowns that all its prisms there share; they follow the node's own unknown, as one column. */
#pragma once

#include "mesh/layer.h"
#include "mesh/mesh.h"

/* A region is what has one material: the bodies, then the layers. */
enum { FIRST_LAYER = BODIES, MAX_LAYERS = 200 };

/* Layers whose thickness varies from place to place. */
typedef struct {
    /* A layer's thickness (m) at a corner of a facet that it covers; it is linear between them. */
    double (*at)(const void *context, int layer, const Facet *facet, const double x[3]);
    const void *context;
} LayerThickness;

typedef struct {
    int facet, layer;
    int unknown[PRISM_NODES];
    double bottom[TRIANGLE_NODES][3], height[TRIANGLE_NODES][3]; /* m */
} Prism;

typedef struct {
    const Mesh *mesh; /* borrowed */
    int layer_count, unknown_count, prism_count, cell_count;
    int *column;                  /* for each node and one past the last, its first unknown */
    int (*outer)[TRIANGLE_NODES]; /* for each facet, the unknowns on top of its stack */
    double (*x)[3];               /* m, for each unknown */
    Prism *prisms;                /* by facet, from the substrate outward */
} Coated;

typedef struct {
    int region, nodes;
    bool curved;
    int unknown[PRISM_NODES];
    double x[PRISM_NODES][3]; /* m */
} Cell;

/* As results and exported meshes name it: substrate, shim, holder, layer_1 and so on. */
typedef struct {
    char text[20];
} RegionName;

RegionName region_name(int region);

/* The number of unknowns that `coated_create` would make. */
double coated_unknowns(const Mesh *mesh, const Layer *layers, int count);

/* Every prism has a positive Jacobian. Fails if a facet has no area to stand one on. `varying` is
 * NULL for even layers. Where it leaves none of a layer, a skin remains that keeps the unknowns. */
Coated *coated_create(const Mesh *mesh, const Layer *layers, int count,
                      const LayerThickness *varying, Error *error);
void coated_destroy(Coated *coated);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Coated, coated_destroy)

/* Cells are the tetrahedra, then the prisms. `coated_cell_unknowns` returns their number. */
void coated_cell(const Coated *coated, int index, Cell *cell);
int coated_cell_unknowns(const Coated *coated, int index, int unknown[PRISM_NODES]);
int coated_cell_region(const Coated *coated, int index);

/* The metric at each point of a rule; a straight cell has only one. */
void cell_metrics(Cell *cell, const Rule *rule, Metric metrics[MAX_POINTS]);

/* The cheapest rule that integrates the cell's conduction, or its products of shape functions. */
const Rule *cell_rule(const Cell *cell, bool products);

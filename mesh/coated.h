/* The mesh with its coating: prisms that stand on the facets, and the unknowns of the whole.
 *
 * Each facet has its own stack, so a zone's rim is a step. Over a node, each layer has one set of
 * unknowns that all its prisms there share; they follow the node's own unknown, as one column. */
#pragma once

#include "mesh/layer.h"
#include "mesh/mesh.h"

/* A region is what has one material: the bodies, then the layers. */
enum { FIRST_LAYER = BODIES, MAX_LAYERS = 200 };

/* In place of a layer's index: the substrate's own graded skin, which is prisms too. */
enum { SKIN = -1 };

/* How deep the layers have worn. */
typedef struct {
    double (*at)(const void *context, const Facet *facet, const double x[3]); /* m */
    const void *context;
} WornDepth;

typedef struct {
    const Layer *layers;
    int count;
    Layer skin;               /* with no slices if there is none */
    const Geometry *geometry; /* may be NULL if the layers are even and there is no skin */
    WornDepth worn;           /* zero on a new tool */
} Coating;

/* A ply is what has one set of properties: the bodies, the grades, and then each slice. */
enum { FIRST_SLICE = BODIES + MAX_GRADES };

static inline int ply_of_solid(int body, int grade) {
    return grade ? BODIES + grade - 1 : body;
}

typedef struct {
    int layer;
    double from, to;  /* shares of the way up the layer */
    double interface; /* m, its thickness if it stands for the interface; else 0 */
    bool graded;
} LayerSlice;

typedef struct {
    int facet, layer, ply;
    int unknown[PRISM_NODES];
    double thickness[TRIANGLE_NODES];                            /* m, square to the face */
    double bottom[TRIANGLE_NODES][3], height[TRIANGLE_NODES][3]; /* m */
} Prism;

typedef struct {
    const Mesh *mesh; /* borrowed */
    int layer_count, ply_count, unknown_count, prism_count, cell_count;
    LayerSlice *slices;           /* for each ply from FIRST_SLICE on */
    double (*core)[3];            /* m, the nodes as they lie under any skin */
    int *column;                  /* for each node and one past the last, its first unknown */
    int (*outer)[TRIANGLE_NODES]; /* for each facet, the unknowns on top of its stack */
    double (*x)[3];               /* m, for each unknown */
    Prism *prisms;                /* by facet, from the substrate outward */
} Coated;

typedef struct {
    int region, ply, nodes;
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
double coated_unknowns(const Mesh *mesh, const Coating *coating);

/* Every prism has a positive Jacobian. Fails if a facet has no area to stand one on. Where a layer
 * runs out or is worn away, a trace remains that keeps the unknowns. */
Coated *coated_create(const Mesh *mesh, const Coating *coating, Error *error);
void coated_destroy(Coated *coated);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Coated, coated_destroy)

/* Cells are the tetrahedra, then the prisms. `coated_cell_unknowns` returns their number. */
void coated_cell(const Coated *coated, int index, Cell *cell);
int coated_cell_unknowns(const Coated *coated, int index, int unknown[PRISM_NODES]);
int coated_cell_region(const Coated *coated, int index);
int coated_cell_ply(const Coated *coated, int index);

static inline int prism_region(const Prism *prism) {
    return prism->layer == SKIN ? BODY_INSERT : FIRST_LAYER + prism->layer;
}

void prism_points(const Prism *prism, double x[PRISM_NODES][3]);

/* The metric at each point of a rule; a straight cell has only one. */
void cell_metrics(Cell *cell, const Rule *rule, Metric metrics[MAX_POINTS]);

/* The cheapest rule that integrates the cell's conduction, or its products of shape functions. */
const Rule *cell_rule(const Cell *cell, bool products);

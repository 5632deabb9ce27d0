#include "mesh/gmsh/versions.h"

#include <math.h>

#define SINCE(minor) (GMSH_API_VERSION_MAJOR > 4 || GMSH_API_VERSION_MINOR >= (minor))

#if GMSH_API_VERSION_MAJOR < 4 || !SINCE(8)
#error "insert-fem needs Gmsh 4.8 or later"
#endif

void any_gmsh_initialize(int *status) {
#if SINCE(9)
    gmshInitialize(0, NULL, /* readConfigFiles */ 0, /* run */ 0, status);
#else
    gmshInitialize(0, NULL, /* readConfigFiles */ 0, status);
#endif
}

/* Gmsh 4.8 takes the smaller of its own size and ours. Later ones leave that to us. */
#if SINCE(9)
static double size_at(int dimension, int tag, double x, double y, double z, double own,
                      void *data) {
#else
static double size_at(int dimension, int tag, double x, double y, double z, void *data) {
    const double own = INFINITY;
#endif
    (void)dimension, (void)tag;
    const SizeSource *source = data;
    return fmin(own, source->at(source->context, x, y, z));
}

void any_gmsh_take_sizes(SizeSource *source, int *status) {
    gmshModelMeshSetSizeCallback(size_at, source, status);
}

int any_gmsh_circle(double x, double y, double z, double radius, int *status) {
#if SINCE(10)
    return gmshModelOccAddCircle(x, y, z, radius, -1, 0, 2 * M_PI, /* zAxis */ NULL, 0,
                                 /* xAxis */ NULL, 0, status);
#else
    return gmshModelOccAddCircle(x, y, z, radius, -1, 0, 2 * M_PI, status);
#endif
}

int any_gmsh_arc(int start, int centre, int end, int *status) {
#if SINCE(12)
    return gmshModelOccAddCircleArc(start, centre, end, -1, /* center */ 1, status);
#else
    return gmshModelOccAddCircleArc(start, centre, end, -1, status);
#endif
}

void any_gmsh_loft(int *wires, size_t count, bool solid, int **made, size_t *made_size,
                   int *status) {
#if SINCE(11)
    gmshModelOccAddThruSections(wires, count, made, made_size, -1, solid, /* ruled */ 1, -1,
                                /* continuity */ "", /* parametrization */ "", /* smoothing */ 0,
                                status);
#else
    gmshModelOccAddThruSections(wires, count, made, made_size, -1, solid, /* ruled */ 1, -1,
                                status);
#endif
}

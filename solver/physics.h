/* The materials and boundaries of a conduction problem. The solver works in rises (K) above the
 * ambient temperature. */
#pragma once

#include "base/curve.h"
#include "mesh/coated.h"

typedef struct {
    Curve *conductivity; /* W/(m K) against C; in a layer, across it */
    double typical;      /* W/(m K), the value that is factorised */
    double capacity;     /* J/(m3 K); needed only in time */
    Curve *in_plane;     /* the same two within a layer's plane; NULL if they are no different */
    double typical_in_plane;
} Medium;

/* It has curves of its own. */
Medium medium_copy(const Medium *medium);
void medium_clear(Medium *medium);

/* Whether it conducts differently as it warms. */
static inline bool medium_varies(const Medium *medium) {
    return (medium->conductivity && medium->conductivity->count > 1) ||
           (medium->in_plane && medium->in_plane->count > 1);
}

/* How a facet loses heat. It radiates to the ambient temperature. */
typedef struct {
    double film;  /* W/(m2 K) */
    double fluid; /* K, the fluid's rise */
    double emissivity;
} Sink;

typedef struct {
    double ambient; /* C */
    int ply_count;
    Medium *media; /* for each ply of the coated mesh; an unused one may be empty */
    Sink *sinks;   /* for each facet; zero at joints */
    double insert_joint, shim_joint; /* W/(m2 K): under the insert, and between shim and holder */
    double tip_joint;                /* W/(m2 K), round a brazed tip */
} Physics;

Physics *physics_create(const Coated *coated);
void physics_destroy(Physics *physics);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Physics, physics_destroy)

/* In W/(m2 K). Two parts of one body are welded, but for a brazed tip. */
double physics_joint(const Physics *physics, const Mesh *mesh, const Joint *joint);

/* The flux (W/m2) that leaves a surface at a rise, and its slope. `slope` may be NULL. */
double sink_flux(const Sink *sink, double ambient, double rise, double *slope);

/* The film that is factorised: the true one, and a typical one for radiation. */
double sink_typical_film(const Sink *sink);

/* Fails, as bad input, if some part of the mesh has no path to a sink. */
bool physics_check_sinks(const Physics *physics, const Mesh *mesh, Error *error);

/* For the rise u above ambient:
 *
 *     rho c du/dt = div(k grad u)       in each ply
 *     -k du/dn = h (u - fluid)          on a free face
 *     -k du/dn = h [u]                  across a joint
 */
#include "solver/conduction.h"

#include "base/events.h"
#include "solver/assemble.h"

static void conduct(const void *context, int ply, const double across[3], int count,
                    PointValues slope, PointValues flux) {
    const Medium *medium = &((const Physics *)context)->media[ply];
    double along = medium->in_plane ? medium->typical_in_plane : medium->typical;
    for (int axis = 0; axis < 3; axis++)
        for (int i = 0; i < count; i++) flux[axis][i] = along * slope[axis][i];
    if (!medium->in_plane) return;
    double more = (medium->typical - along) / dot3(across, across);
    for (int i = 0; i < count; i++) {
        double rise = across[0] * slope[0][i] + across[1] * slope[1][i] + across[2] * slope[2][i];
        for (int axis = 0; axis < 3; axis++) flux[axis][i] += more * rise * across[axis];
    }
}

static void store(const void *context, int ply, const double across[3], int count, PointValues rise,
                  PointValues heat) {
    (void)across;
    double capacity = ((const Physics *)context)->media[ply].capacity;
    for (int i = 0; i < count; i++) heat[0][i] = capacity * rise[0][i];
}

typedef struct {
    const Physics *physics;
    const Mesh *mesh;
} Boundary;

static double film(const void *context, int facet) {
    return sink_typical_film(&((const Boundary *)context)->physics->sinks[facet]);
}

static double conductance(const void *context, int joint) {
    const Boundary *surface = context;
    return physics_joint(surface->physics, surface->mesh, &surface->mesh->joints[joint]);
}

PetscErrorCode conduction_matrix(const Rows *rows, const Coated *coated, const Physics *physics,
                                 Mat *matrix) {
    LOG_EVENT(EVENT_ASSEMBLE);
    g_autofree double *values = g_new0(double, rows->start[rows->count] + 1);
    assemble_cells(rows, coated, &(CellForm){true, conduct, physics}, values);
    assemble_facets(rows, coated,
                    &(FacetForm){film, conductance, &(Boundary){physics, coated->mesh}}, values);
    return rows_fill(rows, values, matrix);
}

PetscErrorCode capacity_matrix(const Rows *rows, const Coated *coated, const Physics *physics,
                               Mat *matrix) {
    LOG_EVENT(EVENT_ASSEMBLE);
    g_autofree double *values = g_new0(double, rows->start[rows->count] + 1);
    assemble_cells(rows, coated, &(CellForm){false, store, physics}, values);
    return rows_fill(rows, values, matrix);
}

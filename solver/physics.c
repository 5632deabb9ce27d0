/* A free face at the rise u, and so at T in kelvin, loses
 *
 *     q = film (u - fluid) + emissivity sigma (T^4 - ambient^4)
 */
#include "solver/physics.h"

#include "base/sets.h"
#include "base/vector.h"

#define STEFAN_BOLTZMANN 5.670374419e-8 /* W/(m2 K4), CODATA 2018 */

Medium medium_copy(const Medium *medium) {
    Medium copy = *medium;
    if (medium->conductivity) copy.conductivity = curve_copy(medium->conductivity);
    if (medium->in_plane) copy.in_plane = curve_copy(medium->in_plane);
    return copy;
}

void medium_clear(Medium *medium) {
    g_clear_pointer(&medium->conductivity, g_free);
    g_clear_pointer(&medium->in_plane, g_free);
}

Physics *physics_create(const Coated *coated) {
    Physics *physics = g_new0(Physics, 1);
    physics->ply_count = coated->ply_count;
    physics->media = g_new0(Medium, physics->ply_count);
    physics->sinks = g_new0(Sink, coated->mesh->facet_count);
    return physics;
}

void physics_destroy(Physics *physics) {
    if (!physics) return;
    for (int i = 0; i < physics->ply_count; i++) medium_clear(&physics->media[i]);
    g_free(physics->media);
    g_free(physics->sinks);
    g_free(physics);
}

/* A stiffer weld would force both sides onto the few fields that their different cells share. */
#define WELD 100 /* over the conductance of a cell's depth of the body */

double physics_joint(const Physics *physics, const Mesh *mesh, const Joint *joint) {
    const Facet *first = &mesh->facets[joint->facet[0]], *second = &mesh->facets[joint->facet[1]];
    if (first->body != second->body)
        return first->body == BODY_INSERT || second->body == BODY_INSERT ? physics->insert_joint
                                                                         : physics->shim_joint;
    if (first->behind_tip != second->behind_tip) return physics->tip_joint;
    double centre[3], normal[3];
    double area =
        fmax(facet_centre(mesh, first, centre, normal), facet_centre(mesh, second, centre, normal));
    return WELD * physics->media[ply_of_solid(first->body, first->grade)].typical / sqrt(2 * area);
}

double sink_flux(const Sink *sink, double ambient, double rise, double *slope) {
    double around = ambient + ZERO_CELSIUS, surface = around + rise,
           radiance = sink->emissivity * STEFAN_BOLTZMANN;
    double cube = fabs(surface) * square(surface); /* monotone even for a wild Newton step */
    if (slope) *slope = sink->film + 4 * radiance * cube;
    return sink->film * (rise - sink->fluid) + radiance * (cube * surface - square(square(around)));
}

double sink_typical_film(const Sink *sink) {
    const double typical = 500; /* K */
    return sink->film + 4 * sink->emissivity * STEFAN_BOLTZMANN * typical * square(typical);
}

bool physics_check_sinks(const Physics *physics, const Mesh *mesh, Error *error) {
    g_autofree int *parent = sets_create(mesh->node_count);
    g_autofree bool *drained = g_new0(bool, mesh->node_count);
    for (const Tet *tet = mesh->tets; tet < mesh->tets + mesh->tet_count; tet++)
        for (int i = 1; i < 4; i++) sets_unite(parent, tet->node[i], tet->node[0]);
    for (int j = 0; j < mesh->joint_count; j++) {
        const int *facet = mesh->joints[j].facet;
        if (physics_joint(physics, mesh, &mesh->joints[j]) > 0)
            sets_unite(parent, mesh->facets[facet[0]].node[0], mesh->facets[facet[1]].node[0]);
    }
    for (int f = 0; f < mesh->facet_count; f++)
        if (sink_typical_film(&physics->sinks[f]) > 0)
            drained[sets_root(parent, mesh->facets[f].node[0])] = true;
    for (const Tet *tet = mesh->tets; tet < mesh->tets + mesh->tet_count; tet++)
        if (!drained[sets_root(parent, tet->node[0])])
            return error_key(error, "cooling",
                             "heat has no way to leave the %s: it needs a film, an emissivity or a "
                             "joint above 0 on some face",
                             body_names[tet->body]);
    return true;
}

#include "base/vector.h"
#include "mesh/build.h"

/* Moves the mid-side nodes `share` of the way to straight edges. Returns whether any was off. */
static bool flatten(Mesh *mesh, const Tet *tet, double share) {
    bool curved = false;
    for (int i = 0; i < 6; i++) {
        const double *a = mesh->x[tet->node[element_edges[i][0]]],
                     *b = mesh->x[tet->node[element_edges[i][1]]];
        double *middle = mesh->x[tet->node[4 + i]];
        for (int axis = 0; axis < 3; axis++) {
            double offset = (a[axis] + b[axis]) / 2 - middle[axis];
            curved |= fabs(offset) > 1e-13;
            middle[axis] += share * offset;
        }
    }
    return curved;
}

static bool is_sound(const Mesh *mesh, const Tet *tet) {
    double x[TET_NODES][3];
    mesh_gather(mesh, tet->node, TET_NODES, x);
    if (!tet->curved) return element_distortion(element_rule(RULE_TET_CENTRE), x) > 0;
    return element_distortion(element_rule(RULE_TET_NODES), x) > 0.02 &&
           element_distortion(element_rule(RULE_TET), x) > 0.02;
}

bool mesh_untangle(Mesh *mesh, Error *error) {
    for (int i = 0; i < mesh->tet_count; i++)
        mesh->tets[i].curved = flatten(mesh, &mesh->tets[i], 0);
    const Tet *unsound = NULL;
    for (int pass = 0; pass < 40; pass++) {
        unsound = NULL;
        for (int i = 0; i < mesh->tet_count; i++) {
            if ((pass && pass < 39 && !mesh->tets[i].curved) || is_sound(mesh, &mesh->tets[i]))
                continue;
            unsound = &mesh->tets[i];
            if (!flatten(mesh, unsound, pass < 8 ? 0.25 : 1)) pass = 39;
        }
        if (!unsound) return true;
    }
    const double *at = mesh->x[unsound->node[0]];
    return error_fail(error, "the mesh has a flat cell at (%.3g, %.3g, %.3g) mm", at[0] / MM,
                      at[1] / MM, at[2] / MM);
}

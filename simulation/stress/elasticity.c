#include "simulation/stress/elasticity.h"

#include <string.h>

#include "base/events.h"

void elasticity_destroy(Elasticity *elasticity) {
    if (!elasticity) return;
    structure_destroy(elasticity->structure);
    discs_destroy(elasticity->discs);
    g_clear_pointer(&elasticity->constants, g_array_unref);
    g_free(elasticity);
}

Elastic *elasticity_media(const Case *spec) {
    Elastic *media = g_new(Elastic, FIRST_LAYER + spec->layer_count);
    for (int region = 0; region < FIRST_LAYER + spec->layer_count; region++)
        media[region] = spec->solids[region].elastic;
    return media;
}

static GArray *list_constants(const Case *spec) {
    GArray *constants = g_array_new(FALSE, FALSE, sizeof(double));
    for (int region = 0; region < FIRST_LAYER + spec->layer_count; region++) {
        const Elastic *medium = &spec->solids[region].elastic;
        g_array_append_vals(constants, (double[]){medium->modulus, medium->poisson_ratio}, 2);
    }
    return constants;
}

static bool check_size(const Case *spec, const Parted *parted, Error *error) {
    const double entries_in_a_row = 250; /* at most */
    double unknowns = 3.0 * parted->coated.unknown_count;
    if (unknowns > spec->mesh.max_unknowns)
        return error_key(error, "mesh.max_unknowns",
                         "[stress] would have %.3g unknowns, past the limit of %.0f; lower "
                         "mesh.refine or raise mesh.max_unknowns",
                         unknowns, spec->mesh.max_unknowns);
    return unknowns * entries_in_a_row < (double)PETSC_MAX_INT ||
           error_key(error, "mesh.refine",
                     "[stress] would have %.3g unknowns, which needs a PETSc with 64-bit indices",
                     unknowns);
}

bool elasticity_prepare(Elasticity *elasticity, const Case *spec, const System *system,
                        double loads, Error *error) {
    g_autoptr(GArray) constants = list_constants(spec);
    if (!elasticity->structure || memcmp(constants->data, elasticity->constants->data,
                                         constants->len * sizeof(double)) != 0) {
        g_clear_pointer(&elasticity->structure, structure_destroy);
        g_clear_pointer(&elasticity->constants, g_array_unref);
        elasticity->constants = g_array_ref(constants);
        g_autoptr(Parted) parted = parted_create(system->coated, spec->layers);
        g_autofree Elastic *media = elasticity_media(spec);
        if (!check_size(spec, parted, error)) return false;
        elasticity->structure =
            structure_create(system->rows.comm, g_steal_pointer(&parted), media,
                             (Usage){.solves = loads, .factorisations = 1}, error);
    }
    if (!elasticity->structure || !check_size(spec, elasticity->structure->parted, error))
        return false;

    if (elasticity->discs && elasticity->discs->diameter == spec->stress.length) return true;
    LOG_EVENT(EVENT_STRESS);
    discs_destroy(elasticity->discs);
    elasticity->discs = discs_create(system->coated->mesh, spec->stress.length);
    return true;
}

#include "solver/contact_film.h"

bool contact_film_applies(const Contacts *contacts) {
    return contacts->free_rise && !contacts->coupling.renew;
}

/* In W/(m2 K). */
static double film_of(const Contacts *contacts, int patch) {
    return 1 /
           (contacts->impedance[patch * contacts->count + patch] * contacts->patches[patch].area);
}

void contact_film_add_outflow(const Contacts *contacts, const Coated *coated, const double *rise,
                              const double *steady, double *outflow) {
    for (int i = 0; i < contacts->count; i++) {
        const Patch *patch = &contacts->patches[i];
        if (patch->area == 0) continue;
        double film = film_of(contacts, i), sum = 0;
        for (guint p = 0; p < patch->points->len; p++) {
            const PatchPoint *point = &g_array_index(patch->points, PatchPoint, p);
            double excess = patch_point_value(point, coated, rise);
            if (steady) excess -= patch_point_value(point, coated, steady);
            patch_point_load(point, coated, film * point->area * excess, outflow);
            sum += film * point->area * excess;
        }
        patch_load(patch, coated, -sum, outflow);
    }
}

static PetscErrorCode add_point(const PatchPoint *point, double film, const Rows *rows,
                                const Coated *coated, Mat matrix) {
    PetscInt own[TRIANGLE_NODES], columns[TRIANGLE_NODES];
    double block[TRIANGLE_NODES][TRIANGLE_NODES];
    for (int i = 0; i < TRIANGLE_NODES; i++) {
        columns[i] = coated->outer[point->facet][i];
        bool is_own = columns[i] >= rows->first && columns[i] < rows->first + rows->count;
        own[i] = is_own ? columns[i] : -1; /* which PETSc skips */
        for (int j = 0; j < TRIANGLE_NODES; j++)
            block[i][j] = film * point->area * point->shape[i] * point->shape[j];
    }
    return MatSetValues(matrix, TRIANGLE_NODES, own, TRIANGLE_NODES, columns, *block, ADD_VALUES);
}

PetscErrorCode contact_film_add_to_matrix(const Contacts *contacts, const Rows *rows,
                                          const Coated *coated, Mat matrix) {
    for (int i = 0; i < contacts->count; i++) {
        const Patch *patch = &contacts->patches[i];
        for (guint p = 0; patch->area > 0 && p < patch->points->len; p++)
            PetscCall(add_point(&g_array_index(patch->points, PatchPoint, p), film_of(contacts, i),
                                rows, coated, matrix));
    }
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

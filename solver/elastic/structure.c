#include "solver/elastic/structure.h"

#include "base/events.h"
#include "solver/petsc_error.h"

#define TOLERANCE 1e-8 /* of a solve; it leaves stresses within about 0.01 MPa */

static PetscErrorCode prepare(Structure *structure, const Elastic *media, Usage usage) {
    LOG_EVENT(EVENT_STIFFNESS);
    Rows *rows = &structure->rows;
    const Coated *coated = &structure->parted->coated;
    g_autofree double *values = g_new0(double, rows->start[rows->count] + 1);
    hooke_stiffness(rows, coated, media, values);
    supports_add_springs(&structure->supports, rows, coated, values);
    PetscCall(rows_fill(rows, values, &structure->stiffness));
    g_clear_pointer(&values, g_free);
    g_clear_pointer(&rows->column, g_free); /* the values never change */
    return linear_create(rows, coated, structure->stiffness, linear_best_method(rows, usage),
                         "stress_", &structure->linear);
}

Structure *structure_create(MPI_Comm comm, Parted *parted, const Elastic *media, Usage usage,
                            Error *error) {
    g_autoptr(Structure) structure = g_new0(Structure, 1);
    structure->parted = parted;
    if (!supports_create(&parted->coated, media[BODY_INSERT].modulus, &structure->supports, error))
        return NULL;
    rows_create(comm, &parted->coated, 3, &structure->rows);
    return petsc_ok(prepare(structure, media, usage), error) ? g_steal_pointer(&structure) : NULL;
}

void structure_destroy(Structure *structure) {
    if (!structure) return;
    linear_clear(&structure->linear);
    MatDestroy(&structure->stiffness);
    rows_clear(&structure->rows);
    supports_clear(&structure->supports);
    parted_destroy(structure->parted);
    g_free(structure);
}

bool structure_solve(Structure *structure, double *field, double reaction[3], Error *error) {
    LOG_EVENT(EVENT_DISPLACE);
    const Coated *coated = &structure->parted->coated;
    supports_balance(&structure->supports, coated, field, reaction);
    if (!petsc_ok(linear_solve(&structure->linear, 1, field, TOLERANCE), error)) return false;
    supports_settle(&structure->supports, coated, field, reaction);
    return true;
}

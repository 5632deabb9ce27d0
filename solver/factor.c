/* P K P' = L L', by CHOLMOD with a nested dissection. PETSc's own interface to it hides L, which
 * substitute.c needs. */
#include "solver/factor.h"

#include <glib.h>
#include <string.h>

#include "base/events.h"
#include "solver/substitute.h"

typedef struct {
    cholmod_common common;
    cholmod_sparse *lower; /* the triangle that CHOLMOD reads */
    cholmod_factor *factor;
} Factor;

static PetscErrorCode factor_destroy(PC pc) {
    Factor *own = NULL;
    PetscCall(PCShellGetContext(pc, &own));
    cholmod_free_factor(&own->factor, &own->common);
    cholmod_free_sparse(&own->lower, &own->common);
    cholmod_finish(&own->common);
    g_free(own);
    return 0;
}

/* The matrix is symmetric, so its rows serve as columns. */
static PetscErrorCode copy_triangle(Mat matrix, Factor *own) {
    const PetscInt *start = NULL, *column = NULL;
    PetscScalar *value = NULL;
    PetscInt size = 0;
    PetscCall(MatGetSize(matrix, &size, NULL));
    PetscCall(MatSeqAIJGetCSRAndMemType(matrix, &start, &column, &value, NULL));
    if (!own->lower)
        own->lower = cholmod_allocate_sparse(
            (size_t)size, (size_t)size, (size_t)(start[size] + size) / 2, /* sorted */ 1,
            /* packed */ 1, /* lower */ -1, CHOLMOD_REAL, &own->common);
    PetscCheck(own->lower, PETSC_COMM_SELF, PETSC_ERR_MEM, "there is no memory for the matrix");

    int *starts = own->lower->p, *rows = own->lower->i, used = 0;
    for (int row = 0; row < size; starts[++row] = used)
        for (PetscInt at = start[row]; at < start[row + 1]; at++) {
            if (column[at] < row) continue;
            rows[used] = (int)column[at];
            ((double *)own->lower->x)[used++] = value[at];
        }
    return 0;
}

static PetscErrorCode factor_set_up(PC pc) {
    LOG_EVENT(EVENT_FACTOR);
    Factor *own = NULL;
    Mat matrix = NULL;
    PetscCall(PCShellGetContext(pc, &own));
    PetscCall(PCGetOperators(pc, NULL, &matrix));
    PetscCall(copy_triangle(matrix, own));
    if (!own->factor) own->factor = cholmod_analyze(own->lower, &own->common);
    if (!own->factor && own->common.status == CHOLMOD_NOT_INSTALLED) { /* built without METIS */
        own->common.method[0].ordering = CHOLMOD_AMD;
        own->factor = cholmod_analyze(own->lower, &own->common);
    }
    if (own->factor) cholmod_factorize(own->lower, own->factor, &own->common);
    PetscCheck(own->factor && own->common.status >= CHOLMOD_OK, PETSC_COMM_SELF, PETSC_ERR_MEM,
               "there is no memory for the factorisation");
    PetscCheck(own->factor->minor == own->factor->n, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "the linear solve did not converge (its matrix is singular)");
    return 0;
}

/* One load alone is bound by reading the factor, and the BLAS does that as fast. */
static PetscErrorCode apply_to_one(PC pc, Vec load, Vec solution) {
    Factor *own = NULL;
    double *field = NULL;
    PetscCall(PCShellGetContext(pc, &own));
    PetscCall(VecCopy(load, solution));
    PetscCall(VecGetArray(solution, &field));
    size_t size = own->factor->n;
    cholmod_dense given = {.nrow = size,
                           .ncol = 1,
                           .nzmax = size,
                           .d = size,
                           .x = field,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE};
    cholmod_dense *found = cholmod_solve(CHOLMOD_A, own->factor, &given, &own->common);
    PetscCheck(found, PETSC_COMM_SELF, PETSC_ERR_MEM, "there is no memory for a solve");
    memcpy(field, found->x, size * sizeof *field);
    cholmod_free_dense(&found, &own->common);
    return VecRestoreArray(solution, &field);
}

PetscErrorCode factor_solve(PC pc, int count, double *fields) {
    LOG_EVENT(EVENT_SUBSTITUTE);
    Factor *own = NULL;
    PetscCall(PCShellGetContext(pc, &own));
    substitute_loads(own->factor, count, fields);
    return 0;
}

PetscErrorCode factor_attach(PC pc) {
    PetscCall(PCSetType(pc, PCSHELL));
    Factor *own = g_new0(Factor, 1);
    cholmod_start(&own->common);
    own->common.print = 0;
    own->common.supernodal = CHOLMOD_SUPERNODAL;
    own->common.nmethods = 1;
    own->common.method[0].ordering = CHOLMOD_METIS;

    PetscCall(PCShellSetContext(pc, own));
    PetscCall(PCShellSetDestroy(pc, factor_destroy));
    PetscCall(PCShellSetName(pc, "CHOLMOD, with loads side by side"));
    PetscCall(PCShellSetSetUp(pc, factor_set_up));
    return PCShellSetApply(pc, apply_to_one);
}

#include "solver/petsc_error.h"

static char last_message[512];

static PetscErrorCode keep_message(MPI_Comm comm, int line, const char *function, const char *file,
                                   PetscErrorCode code, PetscErrorType type, const char *message,
                                   void *context) {
    (void)comm, (void)line, (void)function, (void)file, (void)context;
    if (type == PETSC_ERROR_INITIAL)
        g_strlcpy(last_message, message ? message : "", sizeof last_message);
    return code;
}

void petsc_quieten(void) {
    PetscPushErrorHandler(keep_message, NULL);
}

bool petsc_ok(PetscErrorCode code, Error *error) {
    if (!code) return true;
    g_strdelimit(last_message, "\n", ' ');
    if (code == PETSC_ERR_NOT_CONVERGED) return error_fail(error, "%s", last_message);
    error_set(error, STATUS_FAILED, NULL, "PETSc failed: %s", last_message);
    error->one_sided = true;
    return false;
}

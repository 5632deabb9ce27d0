/* The solvers that a system may lack. Each has a stand-in from PETSc itself. */
#pragma once

#include <mpi.h>

#include "base/error.h"

typedef enum {
    PACKAGE_CHOLMOD,       /* called directly */
    PACKAGE_PETSC_CHOLMOD, /* through PETSc */
    PACKAGE_HYPRE,
    PACKAGE_MUMPS,
    PACKAGE_THREADS /* no solver: MPI's support for them, which the work queue uses */
} Package;

/* Reads INSERT_FEM_WITHOUT, a list of those to take as missing. It needs no MPI. */
bool packages_read_exclusions(Error *error);

/* Collective. What one rank goes without, all do. */
void packages_agree(MPI_Comm comm);

bool package_found(Package package);

/* The solvers that are found, in words. The caller frees the text. */
char *packages_text(void);

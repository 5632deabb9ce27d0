#include "solver/packages.h"

#include <petscsys.h>

#ifdef CHOLMOD_HEADER
#include CHOLMOD_HEADER
#endif

static unsigned excluded; /* a bit for each Package */

/* We read CHOLMOD's structs, and PETSc may have loaded another release than we were built with. */
static bool cholmod_is_usable(void) {
#ifdef CHOLMOD_HEADER
    int version[3];
    cholmod_version(version);
    return version[0] == CHOLMOD_MAIN_VERSION;
#else
    return false;
#endif
}

bool package_found(Package package) {
    const bool built[] = {[PACKAGE_CHOLMOD] = cholmod_is_usable(),
                          [PACKAGE_PETSC_CHOLMOD] = PetscDefined(HAVE_SUITESPARSE),
                          [PACKAGE_HYPRE] = PetscDefined(HAVE_HYPRE),
                          [PACKAGE_MUMPS] = PetscDefined(HAVE_MUMPS),
                          [PACKAGE_THREADS] = true};
    return built[package] && !(excluded >> package & 1);
}

bool packages_read_exclusions(Error *error) {
    static const char *const names[] = {"cholmod", "cholmod", "hypre", "mumps", "threads"};
    const char *list = g_getenv("INSERT_FEM_WITHOUT");
    g_auto(GStrv) words = g_strsplit_set(list ? list : "", ", ", -1);
    for (char **word = words; *word; word++) {
        unsigned named = 0;
        for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
            if (g_ascii_strcasecmp(*word, names[i]) == 0) named |= 1U << i;
        if (**word && !named)
            return error_input(
                error, "INSERT_FEM_WITHOUT takes cholmod, hypre, mumps and threads, not \"%s\"",
                *word);
        excluded |= named;
    }
    return true;
}

void packages_agree(MPI_Comm comm) {
    MPI_Allreduce(MPI_IN_PLACE, &excluded, 1, MPI_UNSIGNED, MPI_BOR, comm);
}

char *packages_text(void) {
    bool cholmod = package_found(PACKAGE_CHOLMOD) || package_found(PACKAGE_PETSC_CHOLMOD);
    return g_strconcat(cholmod ? "CHOLMOD, " : "", package_found(PACKAGE_HYPRE) ? "hypre, " : "",
                       package_found(PACKAGE_MUMPS) ? "MUMPS, " : "", "PETSc's own", NULL);
}

#include "study/software.h"

#include <gsl/gsl_version.h>
#include <hdf5.h>
#include <nlopt.h>
#include <petscsys.h>
#include <string.h>

#include "mesh/mesher.h"
#include "solver/packages.h"

/* Each MPI tells a long story, which begins as "Open MPI v4.1.4, package" or "MPICH Version: 4.0".
 */
static char *mpi_text(void) {
    char story[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    MPI_Get_library_version(story, &(int){0});
    story[strcspn(story, ",\n")] = '\0';
    g_autoptr(GRegex) filler = g_regex_new("\\s+(Version\\s*:\\s*|v(?=\\d))?", 0, 0, NULL);
    return g_regex_replace_literal(filler, story, -1, 0, " ", 0, NULL);
}

static void put_version(json_t *software, const char *name, int major, int minor, int patch) {
    json_object_set_new(software, name, json_sprintf("%d.%d.%d", major, minor, patch));
}

json_t *software_describe(void) {
    json_t *software = json_pack("{ss}", "insert_fem", VERSION);
    Error unused;
    const MesherVersions *mesher = mesher_versions(&unused);
    if (mesher) result_put_text(software, "gmsh", mesher->gmsh);
    if (mesher && *mesher->opencascade)
        result_put_text(software, "opencascade", mesher->opencascade);

    PetscInt petsc[3] = {0};
    (void)PetscGetVersionNumber(&petsc[0], &petsc[1], &petsc[2], NULL);
    json_object_set_new(software, "petsc",
                        json_sprintf("%d.%d.%d, %d-bit indices", (int)petsc[0], (int)petsc[1],
                                     (int)petsc[2], 8 * (int)sizeof(PetscInt)));
    g_autofree char *solvers = packages_text(), *mpi = mpi_text();
    result_put_text(software, "solvers", solvers);
    result_put_text(software, "mpi", mpi);

    unsigned hdf5[3] = {0};
    int nlopt[3] = {0};
    H5get_libversion(&hdf5[0], &hdf5[1], &hdf5[2]);
    nlopt_version(&nlopt[0], &nlopt[1], &nlopt[2]);
    put_version(software, "hdf5", (int)hdf5[0], (int)hdf5[1], (int)hdf5[2]);
    result_put_text(software, "gsl", gsl_version);
    put_version(software, "nlopt", nlopt[0], nlopt[1], nlopt[2]);
    put_version(software, "glib", (int)glib_major_version, (int)glib_minor_version,
                (int)glib_micro_version);
    result_put_text(software, "jansson", jansson_version_str());
    return software;
}

void software_record(json_t *result) {
    json_object_set_new(result, "software", software_describe());
}

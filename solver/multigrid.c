/* One cycle for K x = b: smooth, add P (P' K P)^-1 P' (b - K x), and smooth again. P interpolates
 * the linear cells' vertices to every unknown. */
#include "solver/multigrid.h"

#include "solver/factor.h"
#include "solver/packages.h"
#include "solver/petsc_options.h"
#include "solver/smoother.h"

/* For each node, the two vertices that it lies between, as coarse unknowns; -1 if it is in no
 * cell. Also counts the vertices: all of them, and this rank's. */
static PetscInt (*find_parents(const Rows *rows, const Mesh *mesh, int *total, int *own))[2] {
    PetscInt(*parents)[2] = g_malloc0_n((size_t)mesh->node_count, sizeof *parents);
    for (const Tet *tet = mesh->tets; tet < mesh->tets + mesh->tet_count; tet++)
        for (int i = 0; i < 4; i++) parents[tet->node[i]][0] = 1;
    for (int n = 0; n < mesh->node_count; n++) {
        bool vertex = parents[n][0];
        parents[n][0] = parents[n][1] = vertex ? (*total)++ : -1;
        *own += vertex && n >= rows->first_node && n < rows->end_node;
    }
    for (const Tet *tet = mesh->tets; tet < mesh->tets + mesh->tet_count; tet++)
        for (int i = 0; i < 12; i++)
            parents[tet->node[4 + i / 2]][i % 2] =
                parents[tet->node[element_edges[i / 2][i % 2]]][0];
    return parents;
}

static PetscErrorCode make_interpolation(const Rows *rows, const Coated *coated,
                                         Mat *interpolation) {
    int total = 0, own = 0;
    g_autofree void *memory = find_parents(rows, coated->mesh, &total, &own);
    PetscInt(*parents)[2] = memory;
    PetscInt width = rows->width;
    PetscCall(MatCreateAIJ(rows->comm, rows->count, width * own, rows->total, width * total, 2,
                           NULL, 2, NULL, interpolation));
    if (width > 1) PetscCall(MatSetBlockSizes(*interpolation, width, width));
    for (int n = rows->first_node; n < rows->end_node; n++)
        for (PetscInt row = width * coated->column[n]; row < width * coated->column[n + 1]; row++)
            for (int i = 0; i < 2; i++)
                PetscCall(MatSetValue(*interpolation, row, width * parents[n][i] + row % width, 0.5,
                                      ADD_VALUES));
    PetscCall(MatAssemblyBegin(*interpolation, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(*interpolation, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode attach_coarse(PC pc) {
    KSP coarse = NULL;
    PC algebraic = NULL;
    PetscCall(PCMGGetCoarseSolve(pc, &coarse));
    PetscCall(KSPGetPC(coarse, &algebraic));
    PetscCall(PCSetType(algebraic, package_found(PACKAGE_HYPRE) ? PCHYPRE : PCGAMG));
    /* hypre's own defaults suit two dimensions, and PETSc offers these only as options. */
    PetscCall(petsc_option_default("-mg_coarse_pc_hypre_boomeramg_coarsen_type", "HMIS"));
    PetscCall(petsc_option_default("-mg_coarse_pc_hypre_boomeramg_interp_type", "ext+i"));
    PetscCall(petsc_option_default("-mg_coarse_pc_hypre_boomeramg_P_max", "4"));
    return KSPSetFromOptions(coarse);
}

/* Algebraic multigrid must be told that a solid can turn as well as shift. */
static PetscErrorCode allow_rigid_motions(const Rows *rows, const Mesh *mesh, Mat coarse) {
    int total = 0, own = 0;
    g_autofree void *memory = find_parents(rows, mesh, &total, &own);
    PetscInt(*parents)[2] = memory;
    Vec places = NULL;
    MatNullSpace motions = NULL;
    double *x = NULL;
    PetscCall(MatCreateVecs(coarse, &places, NULL));
    PetscCall(VecGetArray(places, &x));
    for (int n = rows->first_node, used = 0; n < rows->end_node; n++)
        for (int axis = 0; parents[n][0] >= 0 && parents[n][0] == parents[n][1] && axis < 3; axis++)
            x[used++] = mesh->x[n][axis];
    PetscCall(VecRestoreArray(places, &x));
    PetscCall(MatNullSpaceCreateRigidBody(places, &motions));
    PetscCall(MatSetNearNullSpace(coarse, motions));
    PetscCall(MatNullSpaceDestroy(&motions));
    return VecDestroy(&places);
}

/* The matrix of a solid never changes, so its coarse one is made here, once. */
static PetscErrorCode attach_coarse_solid(const Rows *rows, const Mesh *mesh, Mat interpolation,
                                          PC pc) {
    enum { MOST_FACTORISED = 100000 }; /* near where the timings cross */
    Mat fine = NULL, matrix = NULL;
    KSP coarse = NULL;
    PC inverse = NULL;
    PetscInt size = 0;
    PetscCall(PCGetOperators(pc, NULL, &fine));
    PetscCall(MatPtAP(fine, interpolation, MAT_INITIAL_MATRIX, 1, &matrix));
    PetscCall(MatProductClear(matrix));
    PetscCall(MatSetOption(matrix, MAT_SPD, PETSC_TRUE));
    PetscCall(MatGetSize(matrix, &size, NULL));
    PetscCall(allow_rigid_motions(rows, mesh, matrix));
    PetscCall(PCMGSetGalerkin(pc, PC_MG_GALERKIN_NONE));
    PetscCall(PCMGGetCoarseSolve(pc, &coarse));
    PetscCall(KSPSetOperators(coarse, matrix, matrix));
    PetscCall(MatDestroy(&matrix));

    PetscCall(KSPGetPC(coarse, &inverse));
    if (size <= MOST_FACTORISED && rows->ranks == 1 && package_found(PACKAGE_CHOLMOD))
        return factor_attach(inverse, NULL);
    if (size > MOST_FACTORISED || rows->ranks == 1 || !package_found(PACKAGE_MUMPS))
        return PCSetType(inverse, PCGAMG);
    PetscCall(PCSetType(inverse, PCCHOLESKY));
    PetscCall(petsc_option_room_for_mumps(inverse));
    return PCFactorSetMatSolverType(inverse, MATSOLVERMUMPS);
}

PetscErrorCode multigrid_attach(const Rows *rows, const Coated *coated, PC pc) {
    Mat interpolation = NULL;
    KSP down = NULL, up = NULL;
    PetscCall(PCSetType(pc, PCMG));
    PetscCall(PCMGSetLevels(pc, 2, NULL));
    PetscCall(PCMGSetGalerkin(pc, PC_MG_GALERKIN_BOTH));
    PetscCall(make_interpolation(rows, coated, &interpolation));
    PetscCall(PCMGSetInterpolation(pc, 1, interpolation));
    PetscCall(rows->width > 1 ? attach_coarse_solid(rows, coated->mesh, interpolation, pc)
                              : attach_coarse(pc));
    PetscCall(MatDestroy(&interpolation));
    PetscCall(PCMGGetSmootherDown(pc, 1, &down));
    PetscCall(PCMGGetSmootherUp(pc, 1, &up));
    return smoother_attach(rows, coated, down, up);
}

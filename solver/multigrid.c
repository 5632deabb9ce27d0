/* One cycle for K x = b: smooth, add P (P' K P)^-1 P' (b - K x), and smooth again. P interpolates
 * the linear cells' vertices to every unknown. */
#include "solver/multigrid.h"

#include "solver/packages.h"
#include "solver/petsc_options.h"
#include "solver/smoother.h"

/* For each node, the two vertices that it lies between, as coarse unknowns. Also counts the
 * vertices: all of them, and this rank's. */
static PetscInt (*find_parents(const Rows *rows, const Mesh *mesh, int *total, int *own))[2] {
    PetscInt(*parents)[2] = g_malloc0_n((size_t)mesh->node_count, sizeof *parents);
    for (const Tet *tet = mesh->tets; tet < mesh->tets + mesh->tet_count; tet++)
        for (int i = 0; i < 4; i++) parents[tet->node[i]][0] = 1;
    for (int n = 0; n < mesh->node_count; n++) {
        if (!parents[n][0]) continue;
        parents[n][0] = parents[n][1] = (*total)++;
        *own += n >= rows->first_node && n < rows->end_node;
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
    PetscCall(MatCreateAIJ(rows->comm, rows->count, own, rows->total, total, 2, NULL, 2, NULL,
                           interpolation));
    for (int n = rows->first_node; n < rows->end_node; n++)
        for (PetscInt row = coated->column[n]; row < coated->column[n + 1]; row++)
            for (int i = 0; i < 2; i++)
                PetscCall(MatSetValue(*interpolation, row, parents[n][i], 0.5, ADD_VALUES));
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

PetscErrorCode multigrid_attach(const Rows *rows, const Coated *coated, PC pc) {
    Mat interpolation = NULL;
    KSP down = NULL, up = NULL;
    PetscCall(PCSetType(pc, PCMG));
    PetscCall(PCMGSetLevels(pc, 2, NULL));
    PetscCall(PCMGSetGalerkin(pc, PC_MG_GALERKIN_BOTH));
    PetscCall(make_interpolation(rows, coated, &interpolation));
    PetscCall(PCMGSetInterpolation(pc, 1, interpolation));
    PetscCall(MatDestroy(&interpolation));
    PetscCall(PCMGGetSmootherDown(pc, 1, &down));
    PetscCall(PCMGGetSmootherUp(pc, 1, &up));
    PetscCall(smoother_attach(rows, coated, down, up));
    return attach_coarse(pc);
}

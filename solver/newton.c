/* F(u) = 0 for the residual of equations.c, by J du = -F with a line search. */
#include "solver/newton.h"

#include "solver/equations.h"

static PetscErrorCode newton_residual(SNES snes, Vec rise, Vec residual, void *equations) {
    (void)snes;
    return equations_residual(equations, rise, residual);
}

static PetscErrorCode newton_jacobian(SNES snes, Vec rise, Mat jacobian, Mat preconditioner,
                                      void *equations) {
    (void)snes, (void)jacobian, (void)preconditioner;
    return equations_linearise(equations, rise);
}

static void snes_clear(SNES *snes) {
    SNESDestroy(snes);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SNES, snes_clear)

PetscErrorCode newton_solve(System *system, Contacts *contacts, const Matching *matching,
                            double tolerance, double *rise) {
    g_auto(Equations) equations = {0};
    g_auto(SNES) snes = NULL;
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    PetscCall(equations_create(system, contacts, &equations));
    equations.matching = matching;
    PetscCall(SNESCreate(system->rows.comm, &snes));
    PetscCall(SNESSetFunction(snes, equations.residual, newton_residual, &equations));
    PetscCall(
        SNESSetJacobian(snes, equations.jacobian, equations.jacobian, newton_jacobian, &equations));
    PetscCall(SNESSetTolerances(snes, MAX(tolerance * contacts_gross_power(contacts), 1e-14), 1e-12,
                                1e-9, 60, PETSC_DEFAULT));
    PetscCall(equations_precondition(&equations, snes, 1e-2));
    PetscCall(SNESSetFromOptions(snes));
    PetscCall(rows_scatter(&system->rows, rise, false, equations.solution));
    PetscCall(SNESSolve(snes, NULL, equations.solution));
    PetscCall(SNESGetConvergedReason(snes, &reason));
    PetscCheck(reason > 0, system->rows.comm, PETSC_ERR_NOT_CONVERGED,
               "the nonlinear solve did not converge (%s)", SNESConvergedReasons[reason]);
    PetscCall(rows_gather(&system->rows, equations.solution, rise));
    if (contacts->free_rise)
        contacts_powers(contacts, system->coated, rise, false, contacts->power);
    return 0;
}

#include "solver/steady.h"

#include <string.h>

#include "solver/equations.h"
#include "solver/petsc_error.h"

enum { MOST_CORRECTIONS = 12 };

/* The matrix has the film everywhere, so that it serves every cut. What the film takes from under
 * the contacts is given back as a load, which depends on the answer and so is iterated. */
typedef struct {
    Steady *load;
    Matching matching;
    double *returned; /* W, the load that has been given back so far */
    bool settled;
} Progress;

static double gross_power(const Contacts *contacts) {
    double sum = 0;
    for (int i = 0; i < contacts->count; i++) sum += fabs(contacts->power[i]);
    return sum;
}

static double net_power(const Contacts *contacts) {
    double sum = 0;
    for (int i = 0; i < contacts->count; i++) sum += contacts->power[i];
    return sum;
}

static int columns_of(const Contacts *contacts) {
    return contacts->free_rise ? contacts->count : 1;
}

static PetscErrorCode solve_with_film(System *system, Progress *all, int count, double *fields,
                                      int columns) {
    size_t size = (size_t)system->rows.total;
    double *field = fields;
    for (Progress *one = all; one < all + count;
         field += size * (size_t)columns_of(one++->load->contacts)) {
        const Contacts *contacts = one->load->contacts;
        if (contacts->free_rise) contacts_unit_loads(contacts, system->coated, field);
        for (int i = 0; !contacts->free_rise && i < contacts->count; i++)
            patch_load(&contacts->patches[i], system->coated, contacts->power[i], field);
    }
    PetscCall(linear_solve(&system->linear, columns, fields, SOLVE_TOLERANCE));
    field = fields;
    for (Progress *one = all; one < all + count;
         field += size * (size_t)columns_of(one++->load->contacts)) {
        Contacts *contacts = one->load->contacts;
        for (size_t u = 0; u < size; u++)
            one->load->rise[u] = (system->fluid_rise ? system->fluid_rise[u] : 0) +
                                 (contacts->free_rise ? 0 : field[u]);
        if (!contacts->free_rise) continue;
        memset(contacts->power, 0, (size_t)contacts->count * sizeof *contacts->power);
        one->matching = matching_create(contacts, system->coated, field);
        matching_apply(&one->matching, contacts, system->coated, false, one->load->rise,
                       contacts->power);
    }
    return 0;
}

/* Finds the load that is still owed, and returns its size as a share of the contacts' heat. */
static double find_owed(const System *system, Progress *one, double *owed) {
    const Contacts *contacts = one->load->contacts;
    double amount = 0;
    memset(owed, 0, (size_t)system->rows.total * sizeof *owed);
    contacts_shielded(contacts, system, one->load->rise, 1, owed);
    for (int u = 0; u < system->rows.total; u++) {
        owed[u] -= one->returned[u];
        one->returned[u] += owed[u];
        amount += fabs(owed[u]);
    }
    return amount / MAX(MAX(fabs(net_power(contacts)), 0.01 * gross_power(contacts)), 1e-6);
}

static PetscErrorCode cancel_film(System *system, Progress *all, int count) {
    size_t size = (size_t)system->rows.total;
    g_autofree double *fields = g_new(double, size *(size_t)count);
    for (int pass = 0; pass < MOST_CORRECTIONS; pass++) {
        size_t columns = 0;
        double largest = 0;
        for (Progress *one = all; one < all + count; one++) {
            double share = one->settled ? 0 : find_owed(system, one, fields + columns * size);
            one->settled = share < 2e-7;
            columns += !one->settled;
            largest = MAX(largest, share);
        }
        if (!columns) break;
        PetscCall(linear_solve(&system->linear, (int)columns, fields,
                               MIN(SOLVE_TOLERANCE / largest, 0.01)));
        double *change = fields;
        for (Progress *one = all; one < all + count; change += one++->settled ? 0 : size) {
            Contacts *contacts = one->load->contacts;
            if (!one->settled && contacts->free_rise)
                matching_apply(&one->matching, contacts, system->coated, true, change,
                               contacts->power);
            for (size_t u = 0; !one->settled && u < size; u++) one->load->rise[u] += change[u];
        }
    }
    return 0;
}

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

/* For k(T) and radiation, and for films too strong for `cancel_film`. */
static PetscErrorCode finish_by_newton(System *system, Progress *one) {
    Contacts *contacts = one->load->contacts;
    g_auto(Equations) equations = {0};
    g_auto(SNES) snes = NULL;
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    PetscCall(equations_create(system, contacts, &equations));
    equations.matching = &one->matching;
    PetscCall(SNESCreate(system->rows.comm, &snes));
    PetscCall(SNESSetFunction(snes, equations.residual, newton_residual, &equations));
    PetscCall(
        SNESSetJacobian(snes, equations.jacobian, equations.jacobian, newton_jacobian, &equations));
    PetscCall(SNESSetTolerances(snes, MAX(1e-9 * gross_power(contacts), 1e-14), 1e-12, 1e-9, 60,
                                PETSC_DEFAULT));
    PetscCall(equations_precondition(&equations, snes, 1e-2));
    PetscCall(SNESSetFromOptions(snes));
    PetscCall(rows_scatter(&system->rows, one->load->rise, false, equations.solution));
    PetscCall(SNESSolve(snes, NULL, equations.solution));
    PetscCall(SNESGetConvergedReason(snes, &reason));
    PetscCheck(reason > 0, system->rows.comm, PETSC_ERR_NOT_CONVERGED,
               "the nonlinear solve did not converge (%s)", SNESConvergedReasons[reason]);
    PetscCall(rows_gather(&system->rows, equations.solution, one->load->rise));
    if (contacts->free_rise)
        contacts_powers(contacts, system->coated, one->load->rise, false, contacts->power);
    return 0;
}

static bool check_balance(const System *system, Steady *load) {
    load->in = net_power(load->contacts);
    load->out = system_loss(system, system->free_surface, load->rise, 0, NULL) -
                contacts_shielded(load->contacts, system, load->rise, 0, NULL);
    double scale = gross_power(load->contacts) + 1e-3;
    for (int u = 0; system->fluid_load && u < system->rows.total; u++)
        scale += 1e-6 * fabs(system->fluid_load[u]);
    return fabs(load->in - load->out) <= 1e-4 * scale ||
           error_fail(&load->error,
                      "the solve did not converge: %.6g W enter the tool and %.6g W leave it",
                      load->in, load->out);
}

void steady_solve(System *system, Steady *loads, int count) {
    size_t size = (size_t)system->rows.total;
    g_autofree Progress *all = g_new0(Progress, count);
    g_autofree double *returned = g_new0(double, size *(size_t)count);
    int columns = 0;
    for (int i = 0; i < count; i++) {
        all[i] = (Progress){.load = &loads[i], .returned = returned + size * (size_t)i};
        columns += columns_of(loads[i].contacts);
    }
    g_autofree double *fields = g_new0(double, size *(size_t)columns);
    PetscErrorCode code = solve_with_film(system, all, count, fields, columns);
    if (!code && !system->nonlinear) code = cancel_film(system, all, count);
    for (int i = 0; i < count; i++) {
        loads[i].solved =
            petsc_ok(code || all[i].settled ? code : finish_by_newton(system, &all[i]),
                     &loads[i].error) &&
            check_balance(system, &loads[i]);
        matching_clear(&all[i].matching);
    }
}

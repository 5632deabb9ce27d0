/* The chip's rises C(Q) must equal the tool's mean rises on the patches. The tool is stood
 * in for by its resistances R between the patches, and
 *
 *     C(Q) = offset + R Q
 *
 * is solved on the patches alone. A solve of the whole field then corrects the offset for all that
 * R leaves out: films, k(T), radiation, and patches that have moved since. That is repeated until
 * the two sides agree, so the answer does not depend on R. */
#include "solver/chip_coupling.h"

#include <string.h>

#include "base/events.h"
#include "solver/dense.h"
#include "solver/newton.h"
#include "solver/petsc_error.h"

enum { MOST_STEPS = 200, MOST_PASSES = 12, MOST_ROUNDS = 40, PLACING_MOVES = 4 };

#define AGREEMENT 0.01      /* K, between the two sides */
#define ROUGH_AGREEMENT 0.3 /* K, enough to place the patches */
#define LAST_TOLERANCE 1e-7 /* of the heat; the patches' places leave a far larger error */
#define HOPELESS 100.0      /* K; passes that miss by more are left for Newton */
#define LEAST_DRIFT 1e-4    /* is no drift at all */
#define DRIFT 0.005         /* patches that lie this near are left where they are */
#define STALE_DRIFT 0.05    /* those that move further get new resistances */
#define GREEN_SOLVES 3000.0 /* a system that is used more gets a Green's matrix */

typedef struct {
    System *system;
    Steady *load;
    Contacts *contacts;
    double *unit_rises; /* as in Matching; NULL where Green's matrix serves */
    double *resistances;
    Matching matching;
    double *offset;   /* K */
    double *returned; /* W, what has been given back for the film under the contacts */
    double *shielded; /* W, the same on each patch */
    enum { PASSING, NEEDS_NEWTON, SETTLED, FAILED } state;
} CoupledLoad;

static void coupled_load_clear(CoupledLoad *one) {
    matching_clear(&one->matching);
    g_free(one->unit_rises);
    g_free(one->resistances);
    g_free(one->offset);
    g_free(one->returned);
    g_free(one->shielded);
}

/* sum += factor * matrix * vector */
static void add_product(size_t count, const double *matrix, double factor, const double *vector,
                        double *sum) {
    dense_add_product(dense_matrix(count, count, matrix), false, factor, vector, sum);
}

static bool renew(CoupledLoad *one) {
    LOG_EVENT(EVENT_CHIP);
    Contacts *contacts = one->contacts;
    memset(contacts->impedance, 0,
           (size_t)contacts->count * (size_t)contacts->count * sizeof(double));
    if (!contacts->coupling.renew(contacts->coupling.context, contacts, &one->load->error))
        return false;
    contacts_add_links(contacts, contacts->impedance);
    contacts_drop_empty(contacts);
    return true;
}

static PetscErrorCode find_resistances(CoupledLoad *one, bool with_fields) {
    System *system = one->system;
    const Contacts *contacts = one->contacts;
    matching_clear(&one->matching);
    g_clear_pointer(&one->resistances, g_free);
    g_clear_pointer(&one->unit_rises, g_free);
    if (!with_fields && system->linear.direct && system->usage.solves > GREEN_SOLVES) {
        if (!system->green) system->green = green_create(system->rows.total);
        PetscCall(green_resistances(system->green, &system->linear, system->coated,
                                    contacts->patches, contacts->count, &one->resistances));
    }
    if (one->resistances) return 0;
    one->unit_rises = g_new0(double, (size_t)contacts->count *(size_t)system->rows.total);
    contacts_unit_loads(contacts, system->coated, one->unit_rises);
    PetscCall(linear_solve(&system->linear, contacts->count, one->unit_rises, 1e-4));
    one->resistances = contacts_resistances(contacts, system->coated, one->unit_rises);
    return 0;
}

/* Fills the change of Q that makes up C(Q) - offset - R Q, for the present tangent. Returns the
 * most (K) that this would change the tool's rise on a patch. */
static double find_step(CoupledLoad *one, double *step) {
    const Contacts *contacts = one->contacts;
    size_t count = (size_t)contacts->count;
    g_autofree double *change = g_new0(double, count);
    for (size_t i = 0; i < count; i++) step[i] = contacts->free_rise[i] - one->offset[i];
    add_product(count, one->resistances, -1, contacts->power, step);
    add_product(count, contacts->impedance, -1, contacts->power, step);
    if (!one->matching.factors) one->matching = matching_of_resistances(contacts, one->resistances);
    matching_solve(&one->matching, step);
    add_product(count, one->resistances, 1, step, change);
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = isnan(change[i]) ? INFINITY : MAX(largest, fabs(change[i]));
    return largest;
}

/* Makes the offset that of a field, which may be NULL for none, under the present powers. */
static void set_offset(CoupledLoad *one, const double *rise, bool powered) {
    const Contacts *contacts = one->contacts;
    size_t count = (size_t)contacts->count;
    for (size_t i = 0; i < count; i++)
        one->offset[i] = rise ? patch_mean(&contacts->patches[i], one->system->coated, rise) : 0;
    if (powered) add_product(count, one->resistances, -1, contacts->power, one->offset);
}

/* Newton's method on the patches alone. The factors are kept while they serve, and the steps are
 * shortened where they overshoot. */
static bool agree(CoupledLoad *one, double tolerance) {
    Contacts *contacts = one->contacts;
    g_autofree double *step = g_new(double, contacts->count);
    double before = INFINITY, damping = 1;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
        double largest = find_step(one, step);
        if (largest <= tolerance) return true;
        if (largest > 0.4 * before) matching_clear(&one->matching);
        damping = largest > 0.9 * before ? MAX(damping * 0.7, 0.1) : MIN(damping * 1.1, 1);
        for (int i = 0; i < contacts->count; i++) contacts->power[i] += damping * step[i];
        if (!renew(one)) return false;
        before = largest;
    }
    return error_fail(&one->load->error,
                      "the solve did not converge: chip and tool still differ by %.3g K", before);
}

static double drift(const CoupledLoad *one) {
    return one->contacts->coupling.drift(one->contacts->coupling.context);
}

static bool should_move(const CoupledLoad *one) {
    return drift(one) > DRIFT;
}

/* Resistances cannot be kept for a patch that has slid off the face, or on to it. */
static bool move(CoupledLoad *one) {
    Contacts *contacts = one->contacts;
    if (drift(one) < LEAST_DRIFT) return true;
    bool stale = drift(one) > STALE_DRIFT;
    contacts->coupling.move(contacts->coupling.context);
    matching_clear(&one->matching);
    for (size_t i = 0, count = (size_t)contacts->count; i < count; i++)
        stale |= (contacts->patches[i].area > 0) != (one->resistances[i * count + i] > 0);
    if (stale && !petsc_ok(find_resistances(one, one->system->nonlinear), &one->load->error))
        return false;
    return renew(one);
}

/* Finds where the patches belong on the tool as it is factorised, and lays them there. */
static bool place(CoupledLoad *one) {
    if (!renew(one) || !petsc_ok(find_resistances(one, one->system->nonlinear), &one->load->error))
        return false;
    for (int moves = 0; moves <= PLACING_MOVES; moves++) {
        set_offset(one, one->system->fluid_rise, false);
        if (!agree(one, ROUGH_AGREEMENT)) return false;
        bool near = drift(one) <= STALE_DRIFT;
        if (!move(one)) return false;
        if (near) break;
    }
    set_offset(one, one->system->fluid_rise, false);
    return agree(one, ROUGH_AGREEMENT);
}

/* Takes the field of the present powers, and returns how far the two sides are apart. */
static double take_field(CoupledLoad *one) {
    g_autofree double *step = g_new(double, one->contacts->count);
    set_offset(one, one->load->rise, true);
    return find_step(one, step);
}

/* What the film gives back in the next pass is foreseen, as if it were even on each patch. */
static void foresee_film(CoupledLoad *one) {
    const Contacts *contacts = one->contacts;
    size_t count = (size_t)contacts->count;
    g_autofree double *more = g_new(double, count);
    for (size_t i = 0; i < count; i++) {
        more[i] = system_loss(one->system, contacts->patches[i].points, one->load->rise, 0, NULL) -
                  one->shielded[i];
        one->shielded[i] += more[i];
    }
    add_product(count, one->resistances, 1, more, one->offset);
}

/* After a solve for a linear tool. `field` is scratch once it has been read. */
static void finish_pass(CoupledLoad *one, double *field) {
    const System *system = one->system;
    double *rise = one->load->rise;
    for (int u = 0; u < system->rows.total; u++)
        rise[u] = field[u] + (system->fluid_rise ? system->fluid_rise[u] : 0);
    double mismatch = take_field(one);
    double owed = contacts_owed(one->contacts, system, rise, one->returned, field);
    if (mismatch <= AGREEMENT && owed < OWED_TOLERANCE && !should_move(one)) {
        one->state = SETTLED;
    } else if (mismatch > HOPELESS) {
        one->state = NEEDS_NEWTON;
    } else {
        foresee_film(one);
        if (!agree(one, MAX(AGREEMENT / 2, 0.003 * mismatch)) ||
            (mismatch <= ROUGH_AGREEMENT && should_move(one) && !move(one)))
            one->state = FAILED;
    }
}

/* The loads share each solve. */
static PetscErrorCode pass_together(System *system, CoupledLoad *all, int count) {
    size_t size = (size_t)system->rows.total;
    g_autofree double *fields = g_new(double, size *(size_t)count);
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        int columns = 0;
        for (CoupledLoad *one = all; one < all + count; one++) {
            if (one->state != PASSING) continue;
            double *field =
                memcpy(fields + size * (size_t)columns++, one->returned, size * sizeof *fields);
            for (int i = 0; i < one->contacts->count; i++)
                patch_load(&one->contacts->patches[i], system->coated, one->contacts->power[i],
                           field);
        }
        if (!columns) break;
        PetscCall(linear_solve(&system->linear, columns, fields, SOLVE_TOLERANCE));
        columns = 0;
        for (CoupledLoad *one = all; one < all + count; one++)
            if (one->state == PASSING) finish_pass(one, fields + size * (size_t)columns++);
    }
    return 0;
}

static void start_from_unit_rises(const CoupledLoad *one) {
    const System *system = one->system;
    size_t size = (size_t)system->rows.total;
    double *rise = one->load->rise;
    for (size_t u = 0; u < size; u++) rise[u] = system->fluid_rise ? system->fluid_rise[u] : 0;
    for (size_t i = 0; i < (size_t)one->contacts->count; i++)
        for (size_t u = 0; u < size; u++)
            rise[u] += one->contacts->power[i] * one->unit_rises[i * size + u];
}

/* Each round solves the whole field against the chip's tangent, closer than the last. */
static bool finish_by_newton(CoupledLoad *one) {
    System *system = one->system;
    Error *error = &one->load->error;
    if (!system->nonlinear && !petsc_ok(find_resistances(one, true), error)) return false;
    start_from_unit_rises(one);
    double tolerance = 1e-3;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Matching matching = matching_create(one->contacts, system->coated, one->unit_rises);
        PetscErrorCode code =
            newton_solve(system, one->contacts, &matching, tolerance, one->load->rise);
        matching_clear(&matching);
        if (!petsc_ok(code, error) || !renew(one)) return false;
        double mismatch = take_field(one);
        bool settled = system->usage.rough ? round > 0 && mismatch <= ROUGH_AGREEMENT
                                           : mismatch <= AGREEMENT && tolerance <= LAST_TOLERANCE;
        if (settled && !should_move(one)) return true;
        if (!agree(one, MAX(AGREEMENT / 2, 0.003 * mismatch))) return false;
        if ((round == 0 || should_move(one)) && !move(one)) return false;
        tolerance =
            MAX(tolerance / (round == 0 || system->usage.rough ? 100 : 1000), LAST_TOLERANCE);
    }
    if (should_move(one))
        return error_fail(error,
                          "the solve did not converge: the chip's contact still moves by %.2g%% of "
                          "its area from one solve to the next; try another mesh.refine",
                          100 * drift(one));
    return error_fail(error, "the solve did not converge: chip and tool do not come to agree");
}

void chip_coupling_solve(System *system, Steady **loads, int count) {
    g_autofree CoupledLoad *all = g_new0(CoupledLoad, count);
    for (int i = 0; i < count; i++) {
        CoupledLoad *one = &all[i];
        *one = (CoupledLoad){.system = system,
                             .load = loads[i],
                             .contacts = loads[i]->contacts,
                             .offset = g_new0(double, loads[i]->contacts->count),
                             .shielded = g_new0(double, loads[i]->contacts->count),
                             .returned = g_new0(double, system->rows.total)};
        if (!place(one)) one->state = FAILED;
        else if (system->nonlinear) one->state = finish_by_newton(one) ? SETTLED : FAILED;
        g_clear_pointer(&one->unit_rises, g_free);
    }
    PetscErrorCode code = pass_together(system, all, count);
    for (CoupledLoad *one = all; one < all + count; one++) {
        one->load->solved = one->state == SETTLED;
        if (one->state == PASSING || one->state == NEEDS_NEWTON)
            one->load->solved = petsc_ok(code, &one->load->error) && finish_by_newton(one);
        coupled_load_clear(one);
    }
}

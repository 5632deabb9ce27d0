/* result_i(factors) / measured_i = 1 for each measurement i, with as many factors set free. It is
 * solved by Powell's hybrid method. */
#include "cutting/anchor.h"

#include <gsl/gsl_multiroots.h>

#include "base/vector.h"

/* What each measurement moves. The ranges are estimates: of what is sound, and what is usual. */
static const struct {
    const char *key, *unit, *factor;
    double per_unit, factor_unit;
    double low, high, usual;
} anchors[MEASURED_KINDS] = {
    {"cut.cutting_force", " N", "strength_factor", 1, 1, 0.05, 20, 1.6},
    {"cut.thrust_force", " N", "thrust_factor", 1, 1, 0.02, 50, 3},
    {"cut.chip_compression", "", "merchant_angle", 1, DEGREE, 30 * DEGREE, 130 * DEGREE, 1.35},
    {"cut.contact_length", " mm", "contact_factor", MM, 1, 0.05, 20, 3}};

static double *factor_of(Factors *factors, int anchor) {
    return (double *[]){&factors->strength, &factors->thrust, &factors->merchant,
                        &factors->contact}[anchor];
}

static double result_of(const Prediction *prediction, int anchor) {
    return (double[]){prediction->forces.cutting, prediction->forces.thrust,
                      prediction->chip.compression, prediction->chip.contact_length}[anchor];
}

typedef struct {
    Prediction *prediction;
    double target[MEASURED_KINDS]; /* NAN where there is none */
    size_t count;
    int anchor[MEASURED_KINDS]; /* those that have a target */
} ForceMatch;

/* The solver knows no bounds, so it moves a number whose tanh spans a factor's logarithm. */
static double spread(int anchor) {
    return log(anchors[anchor].high / anchors[anchor].low) / 2;
}

static double centre(int anchor) {
    return sqrt(anchors[anchor].high * anchors[anchor].low);
}

static int find_misses(const gsl_vector *x, void *context, gsl_vector *misses) {
    const ForceMatch *wanted = context;
    Prediction *prediction = wanted->prediction;
    for (size_t i = 0; i < wanted->count; i++) {
        int anchor = wanted->anchor[i];
        *factor_of(&prediction->factors, anchor) =
            centre(anchor) * exp(spread(anchor) * tanh(gsl_vector_get(x, i)));
    }
    prediction_solve(prediction);
    for (size_t i = 0; i < wanted->count; i++) {
        int anchor = wanted->anchor[i];
        double ratio = result_of(prediction, anchor) / wanted->target[anchor];
        gsl_vector_set(misses, i, isfinite(ratio) ? asinh(ratio - 1) : 100);
    }
    return GSL_SUCCESS;
}

/* GSL's own differences are too small beside the tolerances of the chip's nested roots. */
static int find_both(const gsl_vector *x, void *context, gsl_vector *misses, gsl_matrix *jacobian) {
    const double step = 1e-4;
    double moved[MEASURED_KINDS];
    gsl_vector_view there = gsl_vector_view_array(moved, x->size);
    find_misses(x, context, misses);
    for (size_t i = 0; i < x->size; i++) {
        gsl_vector_view column = gsl_matrix_column(jacobian, i);
        gsl_vector_memcpy(&there.vector, x);
        moved[i] += step;
        find_misses(&there.vector, context, &column.vector);
        gsl_vector_sub(&column.vector, misses);
        gsl_vector_scale(&column.vector, 1 / step);
    }
    return GSL_SUCCESS;
}

static int find_jacobian(const gsl_vector *x, void *context, gsl_matrix *jacobian) {
    double misses[MEASURED_KINDS];
    gsl_vector_view view = gsl_vector_view_array(misses, x->size);
    return find_both(x, context, &view.vector, jacobian);
}

/* Powell's hybrid method from the present factors. Returns the worst missed anchor, or -1. */
static int approach(ForceMatch *wanted) {
    double start[MEASURED_KINDS];
    for (size_t i = 0; i < wanted->count; i++) {
        int anchor = wanted->anchor[i];
        double share =
            log(*factor_of(&wanted->prediction->factors, anchor) / centre(anchor)) / spread(anchor);
        start[i] = atanh(CLAMP(share, -0.99, 0.99));
    }
    gsl_vector_view x = gsl_vector_view_array(start, wanted->count);
    gsl_multiroot_function_fdf function = {find_misses, find_jacobian, find_both, wanted->count,
                                           wanted};
    gsl_multiroot_fdfsolver *solver =
        gsl_multiroot_fdfsolver_alloc(gsl_multiroot_fdfsolver_hybridj, wanted->count);
    int status = gsl_multiroot_fdfsolver_set(solver, &function, &x.vector);
    for (int step = 0; step < 60 && !status && gsl_multiroot_test_residual(solver->f, 2e-7); step++)
        status = gsl_multiroot_fdfsolver_iterate(solver);
    find_misses(solver->x, wanted, solver->f);
    int missed = -1;
    double worst = 1e-5;
    for (size_t i = 0; i < wanted->count; i++) {
        if (fabs(gsl_vector_get(solver->f, i)) <= worst) continue;
        worst = fabs(gsl_vector_get(solver->f, i));
        missed = wanted->anchor[i];
    }
    gsl_multiroot_fdfsolver_free(solver);
    return missed;
}

/* From the workpiece's own factors, in steps, for targets that one leap does not reach. */
static int continuation(const ForceMatch *wanted) {
    enum { STAGES = 8 };
    Prediction *prediction = wanted->prediction;
    double from[MEASURED_KINDS];
    prediction->factors = prediction->regime.work.factors;
    prediction_solve(prediction);
    for (int anchor = 0; anchor < MEASURED_KINDS; anchor++)
        from[anchor] = result_of(prediction, anchor);
    int missed = -1;
    for (int stage = 1; stage <= STAGES; stage++) {
        ForceMatch nearer = *wanted;
        for (int anchor = 0; anchor < MEASURED_KINDS; anchor++)
            nearer.target[anchor] =
                from[anchor] + (wanted->target[anchor] - from[anchor]) * stage / STAGES;
        missed = approach(&nearer);
    }
    return missed;
}

static bool match(ForceMatch wanted, const char *blamed, Error *error) {
    Prediction *prediction = wanted.prediction;
    for (int anchor = 0; anchor < MEASURED_KINDS; anchor++)
        if (!isnan(wanted.target[anchor])) wanted.anchor[wanted.count++] = anchor;
        else
            *factor_of(&prediction->factors, anchor) =
                *factor_of(&prediction->regime.work.factors, anchor);
    if (!wanted.count) prediction_solve(prediction);
    int missed = wanted.count && approach(&wanted) >= 0 ? continuation(&wanted) : -1;
    if (missed < 0) return true;
    return error_key(
        error, blamed ? blamed : anchors[missed].key,
        "no chip of this workpiece meets %s = %.4g%s%s%s; check the measurements and their "
        "units, or set cut.mechanics = \"laws\"",
        anchors[missed].key, wanted.target[missed] / anchors[missed].per_unit, anchors[missed].unit,
        blamed ? ", as asked by " : "", blamed ? blamed : "");
}

void anchor_carry(const Cut *cut, Factors *factors) {
    for (Measured kind = 0; kind < MEASURED_KINDS; kind++)
        *factor_of(factors, kind) *= cut_carried(cut, kind);
}

double anchor_ratio(Factors found, Factors own, Measured kind) {
    return *factor_of(&found, kind) / *factor_of(&own, kind);
}

bool anchor_applies(const Cut *cut) {
    for (Measured kind = 0; kind < MEASURED_KINDS; kind++)
        if (!isnan(cut->carried[kind])) return true;
    return cut->force_factor != 1 || !isnan(cut->cutting_force) || !isnan(cut->thrust_force) ||
           !isnan(cut->chip_compression) || !isnan(cut->contact_length);
}

bool anchor_solve(Prediction *prediction, const Cut *cut, Error *error) {
    ForceMatch wanted = {prediction, .target = {cut->cutting_force, cut->thrust_force,
                                                cut->chip_compression, cut->contact_length}};
    if (!match(wanted, NULL, error)) return false;
    if (cut->force_factor == 1) return true;
    wanted.target[MEASURED_CUTTING] = cut->force_factor * prediction->forces.cutting;
    wanted.target[MEASURED_THRUST] = cut->force_factor * prediction->forces.thrust;
    return match(wanted, "cut.force_factor", error);
}

void anchor_warn(const Prediction *prediction, Factors own, Warnings *warnings) {
    Factors found = prediction->factors;
    for (int anchor = 0; anchor < MEASURED_KINDS; anchor++) {
        double now = *factor_of(&found, anchor), before = *factor_of(&own, anchor);
        if (fabs(log(now / before)) > log(anchors[anchor].usual))
            warn_measured(
                warnings, WARNING_MISMATCH, anchors[anchor].factor, fabs(log(now / before)),
                "the measurements move the %s from %.3g to %.3g, which is far; check %s, the "
                "workpiece, its hardness and the wear",
                anchors[anchor].factor, before / anchors[anchor].factor_unit,
                now / anchors[anchor].factor_unit, anchors[anchor].key);
    }
}

#include "study/fit/calibrate.h"

#include <string.h>

#include "base/toml.h"
#include "input/check_value.h"
#include "input/document.h"
#include "postproc/names.h"
#include "solver/collective.h"
#include "study/fit/carry_factors.h"
#include "study/fit/causes.h"
#include "study/fit/least_squares.h"
#include "study/measurements/misfit.h"
#include "study/sweep/measured_cut.h"

typedef struct {
    SystemCache *cache;
    Plan *plan; /* with the values in hand */
    const Condition *conditions;
    Parameters parameters;
    CellSizes sizes;   /* from the starting values, so that the mesh holds still during the fit */
    GHashTable *known; /* a run's variant, inputs and values to its results */
    int left_out;      /* a condition, or -1 */
    int *first;        /* for each condition and one past the last, its first residual */
    double *weights;   /* for each condition, on its residuals */
} Calibration;

static Wanted wanted_for_readings(const Calibration *calibration) {
    Wanted wanted = {.time = true, .wear = true, .refinement = true};
    for (int i = 0; i < calibration->plan->count; i++)
        wanted.stress |= g_str_has_prefix(calibration->conditions[i].name, "stress.");
    return wanted;
}

static void calibration_clear(Calibration *calibration) {
    parameters_clear(&calibration->parameters);
    cell_sizes_clear(&calibration->sizes);
    g_hash_table_unref(calibration->known);
    g_free(calibration->first);
    g_free(calibration->weights);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Calibration, calibration_clear)

/* A measured cut is anchored anew, as it will be when calibrated.toml is run. */
static bool use_values(Calibration *calibration, const double *values, Error *error) {
    parameters_apply(&calibration->parameters, values, calibration->plan);
    return carry_factors_find(calibration->cache, calibration->plan, error);
}

static bool predict(Calibration *calibration, int index, double *prediction, Error *error) {
    const Condition *condition = &calibration->conditions[index];
    g_autoptr(Value) document = measured_cut_document(calibration->plan, index, error);
    if (!document) return false;
    /* The start only slides the curve along the log, so it needs no new run. */
    g_autoptr(Value) start =
        condition->curve ? value_take(value_get(document, "time"), "start") : NULL;
    if (start && !check_quantity("s", start, "time.start", error)) return false;
    g_autofree char *key = toml_inline(document);
    json_t *result = g_hash_table_lookup(calibration->known, key);
    if (!result) {
        g_autoptr(Analysis) analysis =
            analysis_create(g_steal_pointer(&document), calibration->cache->imports);
        analysis_solve(calibration->cache, &calibration->sizes, wanted_for_readings(calibration),
                       &analysis, 1);
        if (!analysis_succeeded(analysis, error)) return false;
        if (g_hash_table_size(calibration->known) > 2000)
            g_hash_table_remove_all(calibration->known);
        result = analysis_result(analysis);
        g_hash_table_insert(calibration->known, g_steal_pointer(&key), result);
    }
    return misfit_predict(condition, result, start ? start->number : NAN, prediction, error);
}

static int row_count(const Calibration *calibration) {
    return calibration->first[calibration->plan->count];
}

static bool find_residuals(void *context, const double *values, double *residuals, Error *error) {
    Calibration *calibration = context;
    if (!use_values(calibration, values, error)) return false;
    for (int i = 0; i < calibration->plan->count; i++) {
        const Condition *condition = &calibration->conditions[i];
        double *own = residuals + calibration->first[i];
        bool counts = i != calibration->left_out;
        if (counts && !predict(calibration, i, own, error)) return false;
        for (int j = 0; j < misfit_size(condition); j++)
            own[j] = counts ? calibration->weights[i] * (own[j] - misfit_reading(condition, j)) : 0;
    }
    return true;
}

static bool fit(Calibration *calibration, double *values, double *jacobian, bool *converged,
                Error *error) {
    const Parameters *parameters = &calibration->parameters;
    LeastSquares problem = {
        row_count(calibration), parameters->count, parameters->low, parameters->high,
        parameters->step,       find_residuals,    calibration};
    return least_squares_fit(&problem, values, jacobian, converged, error);
}

/* The absolute error in percent at one condition, from a fit to the others; infinite if that fit
 * stalls, or leads to a cut that the model refuses. */
static bool error_without(Calibration *calibration, int condition, const double *best,
                          const double *jacobian, double *percent, Error *error) {
    const Parameters *parameters = &calibration->parameters;
    size_t count = (size_t)parameters->count;
    g_autofree double *rest =
        g_memdup2(jacobian, (size_t)row_count(calibration) * count * sizeof *rest);
    size_t size = (size_t)misfit_size(&calibration->conditions[condition]);
    g_autofree double *prediction = g_new(double, size);
    double values[MAX_PARAMETERS];
    memset(rest + (size_t)calibration->first[condition] * count, 0, size * count * sizeof *rest);
    /* What the others cannot determine must not keep a value that this condition helped to fit. */
    bool determined =
        least_squares_errors(rest, row_count(calibration), parameters->count, values, NULL);
    memcpy(values, determined ? best : parameters->start, count * sizeof *values);
    calibration->left_out = condition;
    bool converged = false;
    if (!fit(calibration, values, rest, &converged, error) ||
        !use_values(calibration, values, error) ||
        !predict(calibration, condition, prediction, error)) {
        *percent = INFINITY;
        return error->status == STATUS_BAD_INPUT;
    }
    *percent = converged ? fabs(misfit_percent(&calibration->conditions[condition], prediction))
                         : INFINITY;
    return true;
}

bool calibrate_check(const Plan *plan, const Value *calibrate, Imports *imports, Error *error) {
    g_auto(Parameters) parameters = {0};
    return parameters_read(plan, calibrate, imports, &parameters, error);
}

/* The mean size of the readings in a unit. */
static double typical_reading(const Calibration *calibration, const char *unit) {
    Condition sizes = {0};
    for (int i = 0; i < calibration->plan->count; i++)
        if (strcmp(result_unit(calibration->conditions[i].name), unit) == 0)
            condition_add(&sizes, fabs(calibration->conditions[i].mean));
    return fmax(sizes.mean, G_MINFLOAT);
}

/* A mean of n repeats weighs as much as the n readings. Readings in another unit than the first
 * count by their share of their own size. */
static void weigh(Calibration *calibration) {
    int count = calibration->plan->count;
    const Condition *conditions = calibration->conditions;
    const char *unit = result_unit(conditions[0].name);
    calibration->first = g_new0(int, count + 1);
    calibration->weights = g_new(double, count);
    for (int i = 0; i < count; i++) {
        const char *own = result_unit(conditions[i].name);
        calibration->first[i + 1] = calibration->first[i] + misfit_size(&conditions[i]);
        calibration->weights[i] = conditions[i].logged ? 1 : sqrt(conditions[i].count);
        if (strcmp(own, unit) != 0)
            calibration->weights[i] *=
                typical_reading(calibration, unit) / typical_reading(calibration, own);
    }
}

static bool start(Calibration *calibration, const Value *table, Error *error) {
    SystemCache *cache = calibration->cache;
    if (!parameters_read(calibration->plan, table, cache->imports, &calibration->parameters, error))
        return false;
    for (int i = 0; i < calibration->plan->count; i++) {
        g_autoptr(Analysis) analysis = plan_analysis(calibration->plan, i, cache->imports);
        if (!analysis_succeeded(analysis, error)) return false;
        calibration->sizes.usage.solves +=
            10 * analysis_add_sizes(analysis, cache->imports, &calibration->sizes);
    }
    cache->kept = MIN(2 * (calibration->plan->variants->count + calibration->plan->carries), 12);
    return true;
}

/* Into the plan and the document. Every rank finds the same, to the digits that are kept. */
static bool keep_covariance(Calibration *calibration, const Fitted *fitted, Plan *plan,
                            Value *document, Error *error) {
    double expected = 0, found = sqrt(fit_quality_variance(fitted));
    g_autoptr(GArray) causes =
        causes_find(calibration->cache, &calibration->sizes, fitted, &expected, error);
    if (!causes) return false;
    covariance_store(fitted, fmax(isnan(found) ? expected : found, 1e-4 * expected + 1e-12), causes,
                     document);
    value_put(plan->base, "fitted", value_copy(value_get(document, "fitted")));
    return true;
}

/* The teams share the left-out fits. */
static bool cross_validate(Calibration *calibration, MPI_Comm world, int team_index, int teams,
                           const Fitted *fitted, json_t *report, Error *error) {
    int count = calibration->plan->count;
    if (count == 1) return true;
    g_autofree double *percent = g_new0(double, count);
    bool ok = true;
    for (int i = team_index; ok && i < count; i += teams)
        ok = error_without(calibration, i, fitted->values, fitted->jacobian, &percent[i], error);
    if (!collective_agree(world, ok, error)) return false;
    MPI_Allreduce(MPI_IN_PLACE, percent, count, MPI_DOUBLE, MPI_MAX, world);

    double sum = 0, worst = 0;
    for (int i = 0; i < count; i++) {
        sum += percent[i];
        worst = fmax(worst, percent[i]);
    }
    result_put(report, "cross_validated_error_percent", sum / count);
    result_put(report, "cross_validated_worst_percent", worst);
    if (isinf(worst))
        warn(calibration->plan->warnings, WARNING_WEAK_FIT, "calibrate.bounds",
             "with some condition left out, the fit stalls or reaches a cut that the model "
             "refuses, so there "
             "is no cross-validated error; give calibrate.bounds");
    return true;
}

bool calibrate(SystemCache *cache, MPI_Comm world, int team_index, int teams, Plan *plan,
               Value *document, json_t *summary, Error *error) {
    g_autoptr(Value) table = value_take(document, "calibrate");
    g_auto(Calibration) calibration = {
        .cache = cache,
        .plan = plan,
        .conditions = (Condition *)(void *)plan->conditions->data,
        .sizes = cell_sizes_create(),
        .known =
            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)json_decref),
        .left_out = -1};
    double values[MAX_PARAMETERS];
    weigh(&calibration);
    int rows = row_count(&calibration);
    g_autofree double *jacobian = g_new0(double, (size_t)rows *MAX_PARAMETERS),
                      *residuals = g_new0(double, rows);
    bool ok = start(&calibration, table, error), converged = false;
    memcpy(values, calibration.parameters.start, sizeof values);
    ok = ok && fit(&calibration, values, jacobian, &converged, error);
    if (!collective_agree(world, ok, error)) return false;

    /* Teams of other sizes, or on other processors, end at slightly different values. */
    MPI_Bcast(values, MAX_PARAMETERS, MPI_DOUBLE, 0, world);
    MPI_Bcast(jacobian, rows * MAX_PARAMETERS, MPI_DOUBLE, 0, world);
    if (!collective_agree(world, find_residuals(&calibration, values, residuals, error), error))
        return false;
    json_t *report = result_branch(summary, "calibration");
    Fitted fitted = {
        plan,    &calibration.parameters, values, calibration.first, calibration.weights, residuals,
        jacobian};
    fit_quality_report(&fitted, report);
    json_object_set_new(report, "converged", json_boolean(converged));
    if (!converged)
        warn(plan->warnings, WARNING_WEAK_FIT, "calibrate",
             "the fit stopped before it converged, as it does where the model refuses the values "
             "that the readings ask for; check the readings, or fit other keys");
    if (!cross_validate(&calibration, world, team_index, teams, &fitted, report, error))
        return false;

    ok = use_values(&calibration, values, error);
    parameters_store(&calibration.parameters, plan, values, document);
    return collective_agree(
        world, ok && keep_covariance(&calibration, &fitted, plan, document, error), error);
}

#include "study/fit/calibrate.h"

#include <string.h>

#include "base/toml.h"
#include "input/document.h"
#include "input/schema.h"
#include "simulation/steady_run.h"
#include "solver/collective.h"
#include "study/fit/least_squares.h"
#include "study/fit/parameters.h"

typedef struct {
    SystemCache *cache;
    const Plan *plan;
    const Condition *conditions;
    Parameters parameters;
    CellSizes sizes;   /* from the starting values, so that the mesh holds still during the fit */
    GHashTable *known; /* a run's variant, inputs and values to its results */
    int left_out;      /* a condition, or -1 */
} Calibration;

static void calibration_clear(Calibration *calibration) {
    parameters_clear(&calibration->parameters);
    cell_sizes_clear(&calibration->sizes);
    g_hash_table_unref(calibration->known);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Calibration, calibration_clear)

static bool predict(Calibration *calibration, int index, const double *values, double *prediction,
                    Error *error) {
    const Parameters *parameters = &calibration->parameters;
    const Condition *condition = &calibration->conditions[index];
    g_autoptr(Value) document = plan_document(calibration->plan, index, error);
    for (int i = 0; document && i < parameters->count; i++)
        if (parameter_applies(parameters, i, condition->variant) &&
            !document_set_number(document, parameters->key[i], values[i], error))
            return false;
    if (!document) return false;
    g_autofree char *key = toml_inline(document);
    json_t *result = g_hash_table_lookup(calibration->known, key);
    if (!result) {
        g_autoptr(Run) run =
            run_mode_create(g_steal_pointer(&document), calibration->cache->imports);
        run_mode_perform(calibration->cache, &calibration->sizes, &run);
        if (!run->ok) {
            *error = run->error;
            return false;
        }
        if (g_hash_table_size(calibration->known) > 2000)
            g_hash_table_remove_all(calibration->known);
        g_hash_table_insert(calibration->known, g_steal_pointer(&key),
                            result = json_incref(run->result));
    }
    *prediction = result_number(result, condition->name);
    return !isnan(*prediction) ||
           error_key(error, "measurements.compare", "the case has no result %s to compare with",
                     condition->name);
}

/* A mean of n readings weighs as much as the n readings. */
static bool find_residuals(void *context, const double *values, double *residuals, Error *error) {
    Calibration *calibration = context;
    for (int i = 0; i < calibration->plan->count; i++) {
        double prediction = calibration->conditions[i].mean;
        if (i != calibration->left_out && !predict(calibration, i, values, &prediction, error))
            return false;
        residuals[i] =
            sqrt(calibration->conditions[i].count) * (prediction - calibration->conditions[i].mean);
    }
    return true;
}

static bool fit(Calibration *calibration, double *values, double *jacobian, Error *error) {
    const Parameters *parameters = &calibration->parameters;
    LeastSquares problem = {
        calibration->plan->count, parameters->count, parameters->low, parameters->high,
        parameters->step,         find_residuals,    calibration};
    return least_squares_fit(&problem, values, jacobian, error);
}

/* The variance of one reading: from the misfit, but never less than the repeats show. */
static double reading_variance(Calibration *calibration, const double *values) {
    int rows = calibration->plan->count, repeats = 0;
    g_autofree double *residuals = g_new0(double, rows);
    double misfit = 0, scatter = 0;
    Error unused;
    if (!find_residuals(calibration, values, residuals, &unused)) return NAN;
    for (int i = 0; i < rows; i++) {
        misfit += residuals[i] * residuals[i];
        scatter += calibration->conditions[i].squares;
        repeats += calibration->conditions[i].count - 1;
    }
    return fmax(rows > calibration->parameters.count
                    ? misfit / (rows - calibration->parameters.count)
                    : NAN,
                repeats ? scatter / repeats : NAN);
}

static void report_values(Calibration *calibration, const double *values, const double *jacobian,
                          json_t *report) {
    const Parameters *parameters = &calibration->parameters;
    const Plan *plan = calibration->plan;
    double errors[MAX_PARAMETERS], correlation[MAX_PARAMETERS],
        deviation = sqrt(reading_variance(calibration, values));
    least_squares_errors(jacobian, plan->count, parameters->count, errors, correlation);
    g_autoptr(GString) confounded = g_string_new(NULL);
    json_t *list = json_array();
    for (int i = 0; i < parameters->count; i++) {
        const char *variant =
            parameters->variant[i] < 0 ? "" : plan->variants->items[parameters->variant[i]]->key;
        g_autofree char *name =
            g_strconcat(parameters->key[i], *variant ? " of " : "", variant, NULL);
        json_t *entry = json_pack("{sssssf}", "key", parameters->key[i], "variant", variant,
                                  "value", values[i]);
        result_put(entry, "standard_error", deviation * errors[i]);
        result_put_text(entry, "unit", schema_key(case_keys, parameters->key[i], NULL)->unit);
        json_array_append_new(list, entry);
        if (!isfinite(errors[i]) || correlation[i] > 0.9995)
            g_string_append_printf(confounded, "%s%s", confounded->len ? ", " : "", name);
        if (fmin(values[i] - parameters->low[i], parameters->high[i] - values[i]) <
            5 * parameters->step[i])
            warn(plan->warnings, WARNING_WEAK_FIT, name,
                 "%s ended at a bound, %g, so its standard error means little", name, values[i]);
    }
    json_object_set_new(report, "parameters", list);
    json_object_set_new(report, "identifiable", json_boolean(!confounded->len));
    if (confounded->len)
        warn(plan->warnings, WARNING_WEAK_FIT, confounded->str,
             "the data cannot determine these parameters, or cannot tell them apart: %s; fit "
             "fewer, or measure more conditions",
             confounded->str);
    if (isnan(deviation))
        warn(plan->warnings, WARNING_WEAK_FIT, "measurements",
             "there are no spare readings, so the fitted values have no standard errors");
}

/* The absolute error in percent at one condition, from a fit to the others; infinite if that fit
 * leads to a cut that the model refuses. */
static bool error_without(Calibration *calibration, int condition, const double *best,
                          const double *jacobian, double *percent, Error *error) {
    const Parameters *parameters = &calibration->parameters;
    size_t count = (size_t)parameters->count;
    g_autofree double *rest =
        g_memdup2(jacobian, (size_t)calibration->plan->count * count * sizeof *rest);
    double values[MAX_PARAMETERS], prediction = 0;
    memset(rest + (size_t)condition * count, 0, count * sizeof *rest);
    /* What the others cannot determine must not keep a value that this condition helped to fit. */
    bool determined =
        least_squares_errors(rest, calibration->plan->count, parameters->count, values, NULL);
    memcpy(values, determined ? best : parameters->start, count * sizeof *values);
    calibration->left_out = condition;
    if (!fit(calibration, values, rest, error) ||
        !predict(calibration, condition, values, &prediction, error)) {
        *percent = INFINITY;
        return error->status == STATUS_BAD_INPUT;
    }
    *percent = 100 * fabs(prediction / calibration->conditions[condition].mean - 1);
    return true;
}

bool calibrate_check(const Plan *plan, const Value *calibrate, Imports *imports, Error *error) {
    g_auto(Parameters) parameters = {0};
    return parameters_read(plan, calibrate, imports, &parameters, error);
}

static bool start(Calibration *calibration, const Value *table, Error *error) {
    SystemCache *cache = calibration->cache;
    if (!parameters_read(calibration->plan, table, cache->imports, &calibration->parameters, error))
        return false;
    for (int i = 0; i < calibration->plan->count; i++) {
        g_autoptr(Run) run = plan_run(calibration->plan, i, cache->imports);
        if (!run->ok) {
            *error = run->error;
            return false;
        }
        calibration->sizes.usage.solves +=
            10 * run_mode_add_sizes(run, cache->imports, &calibration->sizes);
    }
    cache->kept = MIN(2 * calibration->plan->variants->count, 12);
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
    g_autofree double *jacobian = g_new0(double, (size_t)plan->count *MAX_PARAMETERS),
                      *percent = g_new0(double, plan->count);
    bool ok = start(&calibration, table, error);
    memcpy(values, calibration.parameters.start, sizeof values);
    ok = ok && fit(&calibration, values, jacobian, error);
    if (!collective_agree(world, ok, error)) return false;
    /* Teams of other sizes, or on other processors, end at slightly different values. */
    MPI_Bcast(values, MAX_PARAMETERS, MPI_DOUBLE, 0, world);
    MPI_Bcast(jacobian, plan->count * MAX_PARAMETERS, MPI_DOUBLE, 0, world);
    json_t *report = result_branch(summary, "calibration");
    report_values(&calibration, values, jacobian, report);
    for (int i = team_index; ok && plan->count > 1 && i < plan->count; i += teams)
        ok = error_without(&calibration, i, values, jacobian, &percent[i], error);
    if (!collective_agree(world, ok, error)) return false;
    MPI_Allreduce(MPI_IN_PLACE, percent, plan->count, MPI_DOUBLE, MPI_MAX, world);
    double sum = 0, worst = 0;
    for (int i = 0; i < plan->count; i++) {
        sum += percent[i];
        worst = fmax(worst, percent[i]);
    }
    if (plan->count > 1) result_put(report, "cross_validated_error_percent", sum / plan->count);
    if (plan->count > 1) result_put(report, "cross_validated_worst_percent", worst);
    if (isinf(worst))
        warn(plan->warnings, WARNING_WEAK_FIT, "calibrate.bounds",
             "with some condition left out, the fit reaches a cut that the model refuses, so there "
             "is no cross-validated error; give calibrate.bounds");
    parameters_store(&calibration.parameters, values, plan, document);
    return true;
}

#include "study/fit/fit_quality.h"

#include <string.h>

#include "base/vector.h"
#include "input/schema.h"
#include "study/fit/least_squares.h"

#define UNDETERMINED 0.5 /* a standard error over its value; two of them then reach 0 */

/* Neighbouring errors on a curve are alike, so its rows are worth fewer independent ones: n (1 - r)
 * / (1 + r) for the correlation r from one to the next. Returns how many rows are worth one. */
static double redundancy(const Fitted *fitted) {
    const double *residuals = fitted->residuals;
    double squares = 0, products = 0, longest = 1;
    for (int i = 0; i < fitted->plan->count; i++) {
        longest = fmax(longest, fitted->first[i + 1] - fitted->first[i]);
        for (int row = fitted->first[i] + 1; row < fitted->first[i + 1]; row++) {
            squares += (square(residuals[row]) + square(residuals[row - 1])) / 2;
            products += residuals[row] * residuals[row - 1];
        }
    }
    return products > 0 ? fmin((squares + products) / (squares - products), longest) : 1;
}

double fit_quality_variance(const Fitted *fitted) {
    int rows = fitted->first[fitted->plan->count], spare = rows - fitted->parameters->count,
        repeats = 0;
    double misfit = 0, scatter = 0;
    for (int row = 0; row < rows; row++) misfit += square(fitted->residuals[row]);
    for (int i = 0; i < fitted->plan->count; i++) {
        const Condition *condition = &g_array_index(fitted->plan->conditions, Condition, i);
        if (condition->logged) continue;
        scatter += condition->squares * square(fitted->weights[i]) / condition->count;
        repeats += condition->count - 1;
    }
    return fmax(spare > 0 ? redundancy(fitted) * misfit / spare : NAN,
                repeats ? scatter / repeats : NAN);
}

double fit_quality_scale(const char *path, double value) {
    const char *unit = schema_key(case_keys, path, NULL)->unit;
    if (strcmp(path, "time.start") == 0) return 10;
    return fmax(fabs(value), strcmp(unit, "C") == 0 ? 100 : strcmp(unit, "degrees") == 0 ? 10 : 0);
}

void fit_quality_report(const Fitted *fitted, json_t *report) {
    const Parameters *parameters = fitted->parameters;
    const Plan *plan = fitted->plan;
    double errors[MAX_PARAMETERS], correlation[MAX_PARAMETERS],
        deviation = sqrt(fit_quality_variance(fitted));
    least_squares_errors(fitted->jacobian, fitted->first[plan->count], parameters->count, errors,
                         correlation);
    g_autoptr(GString) confounded = g_string_new(NULL);
    json_t *list = json_array();
    bool determined = true;
    for (int i = 0; i < parameters->count; i++) {
        const char *variant =
            parameters->variant[i] < 0 ? "" : plan->variants->items[parameters->variant[i]]->key;
        g_autofree char *name =
            g_strconcat(parameters->key[i], *variant ? " of " : "", variant, NULL);
        double value = fitted->values[i], error = deviation * errors[i];
        json_t *entry =
            json_pack("{sssssf}", "key", parameters->key[i], "variant", variant, "value", value);
        result_put(entry, "standard_error", error);
        result_put_text(entry, "unit", schema_key(case_keys, parameters->key[i], NULL)->unit);
        json_array_append_new(list, entry);
        if (!isfinite(errors[i]) || correlation[i] > 0.9995) {
            g_string_append_printf(confounded, "%s%s", confounded->len ? ", " : "", name);
        } else if (error > UNDETERMINED * fit_quality_scale(parameters->key[i], value)) {
            determined = false;
            warn(plan->warnings, WARNING_WEAK_FIT, name,
                 "the readings leave %s undetermined, at %.2g with a standard error of %.2g; give "
                 "it a value of your own, or measure where it matters more",
                 name, value, error);
        }
        if (fmin(value - parameters->low[i], parameters->high[i] - value) <
            AT_BOUND * parameters->step[i])
            warn(plan->warnings, WARNING_WEAK_FIT, name,
                 "%s ended at a bound, %g, so its standard error means little", name, value);
    }
    json_object_set_new(report, "parameters", list);
    json_object_set_new(report, "identifiable", json_boolean(determined && !confounded->len));
    if (confounded->len)
        warn(plan->warnings, WARNING_WEAK_FIT, confounded->str,
             "the data cannot determine these parameters, or cannot tell them apart: %s; fit "
             "fewer, or measure more conditions",
             confounded->str);
    if (isnan(deviation))
        warn(plan->warnings, WARNING_WEAK_FIT, "measurements",
             "there are no spare readings, so the fitted values have no standard errors");
}

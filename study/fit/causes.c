#include "study/fit/causes.h"

#include <string.h>

#include "study/measurements/misfit.h"
#include "study/uncertainty/model_error.h"
#include "study/uncertainty/uncertain_inputs.h"

#define INSTRUMENT 0.02 /* of a rise or a force, as a deviation; an estimate */

typedef struct {
    SystemCache *cache;
    const CellSizes *sizes;
    const Fitted *fitted;
    GArray *causes;
    double squares; /* of the noise, over all rows */
} Inquiry;

static void cause_clear(void *item) {
    g_free(((Cause *)item)->name);
    g_free(((Cause *)item)->residuals);
}

static double *rows_of(const Inquiry *inquiry, const char *name, int condition) {
    const Fitted *fitted = inquiry->fitted;
    guint i = 0;
    while (i < inquiry->causes->len &&
           strcmp(g_array_index(inquiry->causes, Cause, i).name, name) != 0)
        i++;
    if (i == inquiry->causes->len)
        g_array_append_vals(
            inquiry->causes,
            &(Cause){g_strdup(name), g_new0(double, fitted->first[fitted->plan->count])}, 1);
    return g_array_index(inquiry->causes, Cause, i).residuals + fitted->first[condition];
}

static void add_model(Inquiry *inquiry, const Run *run, int index) {
    const Fitted *fitted = inquiry->fitted;
    const Condition *condition = &g_array_index(fitted->plan->conditions, Condition, index);
    Quantity quantity = quantity_of(condition->name);
    g_autoptr(GArray) errors = model_error(run->spec, quantity);
    double zero = quantity == QUANTITY_TEMPERATURE ? run->spec->cooling.ambient : 0;
    for (int j = 0; j < misfit_size(condition); j++) {
        double size = fitted->residuals[fitted->first[index] + j] +
                      fitted->weights[index] * (misfit_reading(condition, j) - zero);
        inquiry->squares += square(INSTRUMENT * size);
        for (guint e = 0; e < errors->len; e++) {
            const StreamShift *error = &g_array_index(errors, StreamShift, e);
            rows_of(inquiry, error->stream, index)[j] = error->shift * size;
        }
    }
}

static bool is_parameter(const Parameters *parameters, const UncertainInput *input) {
    for (int i = 0; i < parameters->count; i++)
        if (strcmp(parameters->key[i], input->key) == 0) return true;
    return false;
}

/* From a deviation below to one above. An input that the model refuses there is left out. */
static bool add_input(const Inquiry *inquiry, const Run *run, const UncertainInput *input,
                      int index, Error *error) {
    const Condition *condition =
        &g_array_index(inquiry->fitted->plan->conditions, Condition, index);
    int size = misfit_size(condition);
    g_autofree double *ends = g_new(double, 2 * size);
    if (spread_value(&input->spread, 1, 0) == spread_value(&input->spread, -1, 0)) return true;
    for (int side = 0; side < 2; side++) {
        double value = spread_value(&input->spread, side ? 1 : -1, 0);
        g_auto(Operation) other = operation_create(uncertain_input_run_at(
            input, value, value_copy(run->spec->document), inquiry->cache->imports));
        operation_solve(inquiry->cache, inquiry->sizes, wanted_temperatures(), &other);
        if (!run_succeeded(other.run, error)) return error->status == STATUS_BAD_INPUT;
        g_autoptr(json_t) result = operation_result(&other);
        if (!misfit_predict(condition, result, other.run->spec->time.start,
                            ends + (size_t)side * (size_t)size, error))
            return true; /* the reading is no temperature or force, and has no band */
    }
    double *rows = rows_of(inquiry, input->name, index);
    for (int j = 0; j < size; j++)
        rows[j] = inquiry->fitted->weights[index] * (ends[size + j] - ends[j]) / 2;
    return true;
}

GArray *causes_find(SystemCache *cache, const CellSizes *sizes, const Fitted *fitted, double *noise,
                    Error *error) {
    g_autoptr(GArray) causes = g_array_new(FALSE, FALSE, sizeof(Cause));
    g_array_set_clear_func(causes, cause_clear);
    Inquiry inquiry = {cache, sizes, fitted, causes, 0};
    for (int i = 0; i < fitted->plan->count; i++) {
        g_autoptr(Analysis) analysis = plan_analysis(fitted->plan, i, cache->imports);
        if (!analysis_succeeded(analysis, error)) return NULL;
        const Run *run = analysis->stated.run;
        add_model(&inquiry, run, i);
        g_autoptr(GArray) inputs = run->spec->uncertainty.present
                                       ? uncertain_inputs_list(run, NULL, error)
                                       : uncertain_inputs_of_friction(run);
        for (guint j = 0; inputs && j < inputs->len; j++) {
            const UncertainInput *input = &g_array_index(inputs, UncertainInput, j);
            if (!is_parameter(fitted->parameters, input) &&
                !add_input(&inquiry, run, input, i, error))
                return NULL;
        }
        if (!inputs) return NULL;
    }
    *noise = sqrt(inquiry.squares / fitted->first[fitted->plan->count]);
    return g_steal_pointer(&causes);
}

#include "study/measurements/misfit.h"

#include <gsl/gsl_interp.h>

#include "base/text.h"
#include "base/vector.h"

int misfit_size(const Condition *condition) {
    return condition->curve ? (int)condition->curve->len : 1;
}

double misfit_reading(const Condition *condition, int index) {
    return condition->curve ? SAMPLE(condition->curve, index)->value : condition->mean;
}

typedef struct {
    double *times, *values;
    size_t count;
    gsl_interp *cubic;
} History;

/* Steffen's cubic follows long steps, and does not overshoot at the end of a cut. */
static History history_of(const json_t *times, const json_t *values) {
    size_t steps = json_array_size(values);
    History history = {g_new(double, steps), g_new(double, steps), 0, NULL};
    for (size_t i = 0; i < steps; i++) {
        double time = json_number_value(json_array_get(times, i));
        if (history.count && time <= history.times[history.count - 1]) continue;
        history.times[history.count] = time;
        history.values[history.count++] = json_number_value(json_array_get(values, i));
    }
    history.cubic =
        gsl_interp_alloc(history.count > 2 ? gsl_interp_steffen : gsl_interp_linear, history.count);
    gsl_interp_init(history.cubic, history.times, history.values, history.count);
    return history;
}

/* A fitted start may carry the last samples a little past the end. */
static double history_at(const History *history, double time) {
    double end = history->times[history->count - 1], within = CLAMP(time, history->times[0], end);
    return gsl_interp_eval(history->cubic, history->times, history->values, within, NULL) +
           fmax(time - end, 0) *
               gsl_interp_eval_deriv(history->cubic, history->times, history->values, end, NULL);
}

bool misfit_predict(const Condition *condition, const json_t *result, double start,
                    double *predicted, Error *error) {
    const json_t *steps = json_object_get(result, "history"),
                 *values = result_find(steps, condition->name);
    g_autofree char *name = result_name_in_cut(result, condition->name);
    *predicted = result_number(result, name);
    if (isnan(*predicted) || (condition->curve && json_array_size(values) < 2))
        return error_key(error, "measurements.compare", "the case has no result %s to compare with",
                         condition->name);
    /* A dynamometer's axes may point either way. */
    if (text_matches("^heat\\.(feed|passive)_force$", condition->name))
        *predicted = copysign(*predicted, condition->mean);
    if (!condition->curve) return true;
    History history = history_of(json_object_get(steps, "time"), values);
    for (int i = 0; i < misfit_size(condition); i++) {
        const Sample *sample = SAMPLE(condition->curve, i);
        double time = sample->time - (isnan(start) ? condition->start : start);
        predicted[i] = 0;
        for (int third = -1; third <= 1; third++)
            predicted[i] += history_at(&history, time + third * sample->width / 3) / 3;
    }
    gsl_interp_free(history.cubic);
    g_free(history.times);
    g_free(history.values);
    return true;
}

double misfit_rms(const Condition *condition, const double *predicted) {
    double sum = 0;
    for (int i = 0; i < misfit_size(condition); i++)
        sum += square(predicted[i] - misfit_reading(condition, i));
    return sqrt(sum / misfit_size(condition));
}

double misfit_percent(const Condition *condition, const double *predicted) {
    double miss =
        condition->curve ? misfit_rms(condition, predicted) : *predicted - condition->mean;
    return 100 * miss / fabs(condition->mean);
}

/* An output is its value with every input's effect, added or multiplied. An effect is the parabola
 * through the input's three knots, and beyond them that parabola's tangent. */
#include "study/uncertainty/draws.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "study/uncertainty/model_error.h"

struct Streams {
    int count;
    guint32 seed;
    double *strata; /* the middles of equally likely slices of a standard normal */
    GHashTable *known;
};

Streams *streams_create(const json_t *surface) {
    int count = (int)result_number(surface, "samples");
    Streams *streams = g_new(Streams, 1);
    *streams = (Streams){count, (guint32)result_number(surface, "seed"), g_new(double, count),
                         g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    for (int i = 0; i < count; i++) streams->strata[i] = gsl_cdf_ugaussian_Pinv((i + 0.5) / count);
    return streams;
}

void streams_destroy(Streams *streams) {
    if (!streams) return;
    g_free(streams->strata);
    g_hash_table_unref(streams->known);
    g_free(streams);
}

int streams_length(const Streams *streams) {
    return streams->count;
}

/* A Latin hypercube: every stream has the same values, in an order of its own. */
static const double *stream_named(Streams *streams, const char *name) {
    double *deviates = g_hash_table_lookup(streams->known, name);
    if (deviates) return deviates;
    deviates = g_memdup2(streams->strata, (size_t)streams->count * sizeof *deviates);
    g_autoptr(GRand) random =
        g_rand_new_with_seed_array((guint32[]){streams->seed, g_str_hash(name)}, 2);
    for (int i = streams->count - 1; i > 0; i--) {
        int other = g_rand_int_range(random, 0, i + 1);
        double last = deviates[i];
        deviates[i] = deviates[other];
        deviates[other] = last;
    }
    g_hash_table_insert(streams->known, g_strdup(name), deviates);
    return deviates;
}

struct Draws {
    const json_t *surface;
    Streams *streams;
    Varying varying;
    double *weights; /* for each input and each sample, those of its three knots */
};

/* sum += factor * the stream, if that varies. */
static void add_stream(const Draws *draws, const char *name, double factor, double *sum) {
    const Varying *varying = &draws->varying;
    if (varying->only ? strcmp(name, varying->only) != 0
                      : !(g_str_has_prefix(name, MODEL_STREAM) ? varying->model : varying->inputs))
        return;
    const double *deviates = stream_named(draws->streams, name);
    for (int i = 0; i < draws->streams->count; i++) sum[i] += factor * deviates[i];
}

static double *sum_streams(const Draws *draws, json_t *factors) {
    double *sum = g_new0(double, draws->streams->count);
    const char *name = NULL;
    json_t *factor = NULL;
    json_object_foreach (factors, name, factor)
        add_stream(draws, name, json_number_value(factor), sum);
    return sum;
}

static void weigh_knots(const double knots[3], double place, double weights[3]) {
    double within = CLAMP(place, fmin(knots[0], knots[2]), fmax(knots[0], knots[2]));
    for (int k = 0; k < 3; k++) {
        double a = knots[(k + 1) % 3], b = knots[(k + 2) % 3];
        weights[k] = ((within - a) * (within - b) + (2 * within - a - b) * (place - within)) /
                     ((knots[k] - a) * (knots[k] - b));
    }
}

static void weigh_input(const Draws *draws, const json_t *input, double *weights) {
    Spread spread = {(SpreadForm)result_number(input, "form"), result_number(input, "centre"),
                     result_number(input, "low"), result_number(input, "high")};
    double knots[3], least = result_number(input, "least"), most = result_number(input, "most");
    for (size_t k = 0; k < 3; k++)
        knots[k] = json_number_value(json_array_get(json_object_get(input, "knots"), k));
    bool logarithmic = json_is_true(json_object_get(input, "logarithmic"));
    g_autofree double *own = g_new0(double, draws->streams->count),
                      *shift = sum_streams(draws, json_object_get(input, "follows"));
    add_stream(draws, result_text(input, "name"), 1, own);
    for (size_t i = 0; i < (size_t)draws->streams->count; i++) {
        double value = fmin(fmax(spread_value(&spread, own[i], shift[i]), least), most);
        weigh_knots(knots, logarithmic ? log(fmax(value, 1e-3 * spread.centre)) : value,
                    weights + 3 * i);
    }
}

Draws *draws_create(const json_t *surface, Streams *streams, Varying varying) {
    const json_t *inputs = json_object_get(surface, "inputs");
    size_t stride = 3 * (size_t)streams->count;
    Draws *draws = g_new(Draws, 1);
    *draws = (Draws){surface, streams, varying, g_new(double, stride *json_array_size(inputs) + 1)};
    for (size_t i = 0; i < json_array_size(inputs); i++)
        weigh_input(draws, json_array_get(inputs, i), draws->weights + i * stride);
    return draws;
}

void draws_destroy(Draws *draws) {
    if (!draws) return;
    g_free(draws->weights);
    g_free(draws);
}

static double *sum_effects(const Draws *draws, size_t output) {
    const json_t *inputs = json_object_get(draws->surface, "inputs");
    double *sum = g_new0(double, draws->streams->count);
    const double *weights = draws->weights;
    for (size_t j = 0; j < json_array_size(inputs); j++) {
        const json_t *list = json_object_get(json_array_get(inputs, j), "effects");
        double effects[3];
        for (size_t k = 0; k < 3; k++)
            effects[k] = json_number_value(json_array_get(list, 3 * output + k));
        for (int i = 0; i < draws->streams->count; i++, weights += 3)
            sum[i] += weights[0] * effects[0] + weights[1] * effects[1] + weights[2] * effects[2];
    }
    return sum;
}

double *draws_of(const Draws *draws, const char *name) {
    json_t *outputs = json_object_get(draws->surface, "outputs"),
           *output = json_object_get(outputs, name);
    if (!output) return NULL;
    size_t index = 0;
    for (void *at = json_object_iter(outputs); json_object_iter_value(at) != output;
         at = json_object_iter_next(outputs, at))
        index++;
    double *samples = sum_effects(draws, index), zero = result_number(output, "zero"),
           size = result_number(output, "value") - zero;
    g_autofree double *errors = sum_streams(draws, json_object_get(output, "errors"));
    bool logarithmic = json_is_true(json_object_get(output, "logarithmic"));
    for (int i = 0; i < draws->streams->count; i++)
        samples[i] = zero + (logarithmic ? size * exp(samples[i] + errors[i])
                                         : (size + samples[i]) * exp(errors[i]));
    return samples;
}

void draws_put_band(double *samples, int count, json_t *object) {
    size_t tail = (size_t)count / 20, size = (size_t)count;
    for (int side = 0; side < 2; side++) {
        size_t place = side ? size - tail : tail;
        result_put(object, side ? "high" : "low",
                   (gsl_stats_select(samples, 1, size, place - 1) +
                    gsl_stats_select(samples, 1, size, place)) /
                       2);
    }
}

/* An output is its value with every input's effect, added or multiplied. An effect is the parabola
 * through the input's three knots, and beyond them that parabola's tangent. */
#include "study/uncertainty/draws.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#include "study/uncertainty/model_error.h"

struct Streams {
    int count;
    guint32 seed;
    double *strata; /* the middles of equally likely slices of a standard normal */
    GHashTable *known;
};

Streams *streams_create(const ResponseSurface *surface) {
    int count = surface->samples;
    Streams *streams = g_new(Streams, 1);
    *streams = (Streams){count, (guint32)surface->seed, g_new(double, count),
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
    const ResponseSurface *surface;
    Streams *streams;
    Varying varying;
    double (*weights)[KNOTS]; /* for each input and each sample, those of its knots */
};

static bool varies(const Varying *varying, const char *stream) {
    if (varying->only) return strcmp(stream, varying->only) == 0;
    return g_str_has_prefix(stream, MODEL_STREAM) ? varying->model : varying->inputs;
}

/* sum += factor * the stream, if that varies. */
static void add_stream(const Draws *draws, const char *name, double factor, double *sum) {
    if (!varies(&draws->varying, name)) return;
    const double *deviates = stream_named(draws->streams, name);
    for (int i = 0; i < draws->streams->count; i++) sum[i] += factor * deviates[i];
}

static double *sum_shifts(const Draws *draws, const GArray *shifts) {
    double *sum = g_new0(double, draws->streams->count);
    for (guint i = 0; i < shifts->len; i++) {
        const StreamShift *shift = &g_array_index(shifts, StreamShift, i);
        add_stream(draws, shift->stream, shift->shift, sum);
    }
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

static void weigh_input(const Draws *draws, const SurfaceInput *input, double (*weights)[KNOTS]) {
    g_autofree double *own = g_new0(double, draws->streams->count),
                      *shift = sum_shifts(draws, input->follows);
    add_stream(draws, input->name, 1, own);
    for (int i = 0; i < draws->streams->count; i++) {
        double place =
            fmin(fmax(spread_value(&input->spread, own[i], shift[i]), input->least), input->most);
        if (input->logarithmic) place = log(fmax(place, 1e-3 * input->spread.centre));
        weigh_knots(input->knots, place, weights[i]);
    }
}

Draws *draws_create(const ResponseSurface *surface, Streams *streams, Varying varying) {
    size_t samples = (size_t)streams->count;
    Draws *draws = g_new(Draws, 1);
    *draws = (Draws){surface, streams, varying,
                     g_malloc_n(samples * surface->inputs->len + 1, sizeof(double[KNOTS]))};
    for (guint i = 0; i < surface->inputs->len; i++)
        weigh_input(draws, surface_input(surface, i), draws->weights + i * samples);
    return draws;
}

void draws_destroy(Draws *draws) {
    if (!draws) return;
    g_free(draws->weights);
    g_free(draws);
}

static double *sum_effects(const Draws *draws, guint output) {
    size_t samples = (size_t)draws->streams->count;
    double *sum = g_new0(double, samples);
    for (guint j = 0; j < draws->surface->inputs->len; j++) {
        const double *effects = surface_input(draws->surface, j)->effects[output];
        for (size_t i = 0; i < samples; i++) {
            const double *weights = draws->weights[j * samples + i];
            sum[i] += weights[0] * effects[0] + weights[1] * effects[1] + weights[2] * effects[2];
        }
    }
    return sum;
}

double *draws_of(const Draws *draws, guint output) {
    const SurfaceOutput *own = surface_output(draws->surface, output);
    double *samples = sum_effects(draws, output), size = own->value - own->zero;
    g_autofree double *errors = sum_shifts(draws, own->errors);
    for (int i = 0; i < draws->streams->count; i++) {
        if (own->logarithmic) samples[i] = own->zero + size * exp(samples[i] + errors[i]);
        else samples[i] = own->zero + (size + samples[i]) * exp(errors[i]);
    }
    return samples;
}

/* Midway between the `below` lowest samples and the rest. */
static double quantile(double *samples, size_t count, size_t below) {
    double under = gsl_stats_select(samples, 1, count, below - 1);
    return (under + gsl_stats_select(samples, 1, count, below)) / 2;
}

ErrorBand error_band_of(double *samples, int count) {
    size_t size = (size_t)count, tail = size / 20;
    double low = quantile(samples, size, tail);
    return (ErrorBand){low, quantile(samples, size, size - tail)};
}

void error_band_report(ErrorBand band, json_t *object) {
    result_put(object, "low", band.low);
    result_put(object, "high", band.high);
}

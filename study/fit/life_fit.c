/* Least squares on logarithms. Each reading is a row, and so is each factor's distance from the
 * library's figure, over that figure's range. So the tests move only what they can tell, and most
 * where the library knows least. The scale is free if a life or a flank was measured, and is
 * otherwise left alone. Each cut has one more row, for a crater that would have ended its test. */
#include "study/fit/life_fit.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

#include "base/root.h"
#include "solver/dense.h"
#include "study/fit/least_squares.h"

/* Standard deviations of a reading's logarithm, with the law's own error; estimates. */
static const double scatters[] = {
    [READING_LIFE] = 0.2, [READING_FLANK] = 0.1, [READING_CRATER] = 0.2};

#define INDEPENDENT_READINGS 3.0 /* more on one curve share their errors */
#define WIDEST 30.0              /* of a factor's logarithm */
#define NO_PRIOR 1e3             /* a deviation */
#define HELD 1e-3                /* the deviation of a factor that the tests must not move */
#define STEP 0.03                /* of a factor's logarithm, for a slope */
#define OUTLASTS 2.0 /* times a test's length, the least in which its edge is taken to deform */
enum { ALL_TOOLS = -1 };

typedef struct {
    const char *name;
    double centre, deviation; /* of its logarithm, before the tests */
    bool held;                /* it stays at its centre, though it is in doubt */
} FittedFactor;

struct LifeFit {
    const TestedCut *cuts;
    int cut_count, reading_count;
    GArray *factors;    /* of FittedFactor; the COMMON_FACTORS come first */
    double *values;     /* their logarithms */
    gsl_matrix *doubts; /* lower triangular; its product with its transpose is their covariance */
};

static FittedFactor *factor_at(const LifeFit *fit, guint index) {
    return &g_array_index(fit->factors, FittedFactor, index);
}

static guint index_of(const LifeFit *fit, const char *name) {
    guint index = 0;
    while (index < fit->factors->len && strcmp(factor_at(fit, index)->name, name) != 0) index++;
    return index;
}

static double value_for(const LifeFit *fit, const LifeFactor *factor, const double *values) {
    guint index = index_of(fit, factor->name);
    return factor->deviation > 0 && factor_at(fit, index)->deviation > 0 ? values[index] : 0;
}

static WearRates rates_of(const LifeFit *fit, const TestedCut *cut, const double *values) {
    const LifeModel *model = cut->life->model;
    g_autofree double *logarithms = g_new(double, model->factors->len);
    for (guint i = 0; i < model->factors->len; i++)
        logarithms[i] = value_for(fit, life_factor(model, i), values);
    return life_model_rates(model, logarithms);
}

static void find_misses(const LifeFit *fit, const TestedCut *cut, const double *values,
                        double *misses) {
    g_auto(WearRates) rates = rates_of(fit, cut, values);
    tested_cut_misses(cut, &rates, misses);
}

static double crater_excess(const LifeFit *fit, const TestedCut *cut, const double *values) {
    g_auto(WearRates) rates = rates_of(fit, cut, values);
    return tested_cut_crater_excess(cut, &rates);
}

static double deviation_of(const TestedCut *cut, WearReadingKind kind) {
    double alike = 0;
    for (guint i = 0; i < cut->readings->len; i++)
        alike += tested_cut_reading(cut, i)->kind == kind;
    return scatters[kind] * sqrt(fmax(alike / INDEPENDENT_READINGS, 1));
}

/* No reading depends on a factor that is left alone, so its row only holds it still. */
static double prior_of(const FittedFactor *factor) {
    return factor->deviation > 0 ? factor->deviation : 1;
}

static bool find_residuals(void *context, const double *values, double *residuals, Error *error) {
    (void)error;
    const LifeFit *fit = context;
    for (const TestedCut *cut = fit->cuts; cut < fit->cuts + fit->cut_count; cut++) {
        find_misses(fit, cut, values, residuals);
        for (guint i = 0; i < cut->readings->len; i++)
            *residuals++ /= deviation_of(cut, tested_cut_reading(cut, i)->kind);
        *residuals++ = crater_excess(fit, cut, values) / scatters[READING_FLANK];
    }
    for (guint i = 0; i < fit->factors->len; i++) {
        const FittedFactor *factor = factor_at(fit, i);
        residuals[i] = (values[i] - factor->centre) / (factor->held ? HELD : prior_of(factor));
    }
    return true;
}

/* The search for one factor with which a tool's readings of some kinds are met on the whole. */
typedef struct {
    const LifeFit *fit;
    int tool;
    bool craters; /* the crater's factor from craters, or else the scale from all other readings */
    double *values;
} Levelling;

static double mean_miss(void *context, double logarithm) {
    const Levelling *levelling = context;
    const LifeFit *fit = levelling->fit;
    if (levelling->craters) levelling->values[FACTOR_CRATER] = -logarithm;
    else levelling->values[FACTOR_SCALE] = logarithm;
    double sum = 0, weights = 0;
    for (const TestedCut *cut = fit->cuts; cut < fit->cuts + fit->cut_count; cut++) {
        if (levelling->tool != ALL_TOOLS && cut->tool != levelling->tool) continue;
        g_autofree double *misses = g_new(double, cut->readings->len);
        find_misses(fit, cut, levelling->values, misses);
        for (guint i = 0; i < cut->readings->len; i++) {
            const WearReading *reading = tested_cut_reading(cut, i);
            if ((reading->kind == READING_CRATER) != levelling->craters) continue;
            /* A curve's early points are running-in or the top layer, and say little of its end. */
            double weight = 1 / square(deviation_of(cut, reading->kind));
            if (reading->kind != READING_LIFE)
                weight *= reading->time / tested_cut_longest(cut, reading->kind);
            sum += weight * misses[i];
            weights += weight;
        }
    }
    return weights > 0 ? sum / weights : 0;
}

static void level(const LifeFit *fit, int tool, bool craters, double *values) {
    double start = craters ? -values[FACTOR_CRATER] : values[FACTOR_SCALE];
    root_find(&(Root){-WIDEST, WIDEST, start, 1, 1e-4}, mean_miss,
              &(Levelling){fit, tool, craters, values});
}

static void add_factors(LifeFit *fit, const LifeModel *model) {
    for (guint i = 0; i < model->factors->len; i++) {
        const LifeFactor *own = life_factor(model, i);
        guint index = index_of(fit, own->name);
        if (index == fit->factors->len)
            g_array_append_vals(fit->factors, &(FittedFactor){.name = own->name}, 1);
        factor_at(fit, index)->deviation = fmax(factor_at(fit, index)->deviation, own->deviation);
    }
}

/* Only a curve may move running-in, which would otherwise stand in for any other misfit. But a
 * flank that ends near its usual running-in must have had less of it. */
static void set_priors(LifeFit *fit) {
    const double least_beyond = 1.3;
    double beyond = 0;
    bool scaled = false, curve = false;
    for (const TestedCut *cut = fit->cuts; cut < fit->cuts + fit->cut_count; cut++) {
        add_factors(fit, cut->life->model);
        curve |= tested_cut_has_curve(cut);
        fit->reading_count += (int)cut->readings->len;
        for (guint i = 0; i < cut->readings->len; i++) {
            const WearReading *reading = tested_cut_reading(cut, i);
            scaled |= reading->kind != READING_CRATER;
            if (reading->kind == READING_FLANK)
                beyond = fmax(beyond, reading->wear / life_model_running_in(cut->life->model));
        }
    }
    if (scaled) factor_at(fit, FACTOR_SCALE)->deviation = NO_PRIOR;
    factor_at(fit, FACTOR_SCALE)->held = !scaled;
    factor_at(fit, FACTOR_RUNNING_IN)->held = !curve;
    if (beyond > 0 && beyond < least_beyond)
        factor_at(fit, FACTOR_RUNNING_IN)->centre = log(beyond / least_beyond);
}

/* The logarithm of the least factor on the time to deform that lets every test run its length. */
static double outlast_creep(const LifeFit *fit, const double *values) {
    double creep = 0;
    for (const TestedCut *cut = fit->cuts; cut < fit->cuts + fit->cut_count; cut++) {
        g_auto(WearRates) rates = rates_of(fit, cut, values);
        creep = fmax(creep, tested_cut_creep(cut, &rates));
    }
    return log(fmax(OUTLASTS * creep, 1));
}

/* The logarithm of the factor by which one end of a life comes later than its test's last reading.
 */
static double margin_of(const LifeFit *fit, const TestedCut *cut, LifeEnd end,
                        const double *values) {
    g_auto(WearRates) rates = rates_of(fit, cut, values);
    return log(tested_cut_time_to(cut, &rates, end) / tested_cut_length(cut));
}

/* A test also shows that no end came before it was over. So the doubt of each end's time is
 * narrowed, as by a reading of that time, until its band begins with the test's last reading. */
static void narrow_doubt(const LifeFit *fit, const TestedCut *cut, LifeEnd end, double *values) {
    size_t count = fit->factors->len;
    g_autofree double *slopes = g_new(double, count), *follows = g_new0(double, count);
    double margin = margin_of(fit, cut, end, values);
    for (size_t i = 0; i < count; i++) {
        double before = values[i];
        values[i] += STEP;
        slopes[i] = (margin_of(fit, cut, end, values) - margin) / STEP;
        values[i] = before;
    }
    dense_add_product(*fit->doubts, false, 1, slopes, follows);
    double variance = 0, most = square(fmax(margin / BAND_DEVIATIONS, scatters[READING_LIFE]));
    for (size_t i = 0; i < count; i++) variance += slopes[i] * follows[i];
    if (variance <= most) return;
    gsl_vector change = dense_vector(count, follows);
    gsl_blas_dger(-(variance - most) / square(variance), &change, &change, fit->doubts);
}

/* The factors' own rows are the Jacobian's last. */
static void find_doubts(LifeFit *fit, double *jacobian, size_t rows) {
    size_t count = fit->factors->len;
    gsl_matrix_view slopes = gsl_matrix_view_array(jacobian, rows, count);
    for (guint i = 0; i < count; i++)
        gsl_matrix_set(&slopes.matrix, rows - count + i, i, 1 / prior_of(factor_at(fit, i)));
    fit->doubts = gsl_matrix_calloc(count, count);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, &slopes.matrix, &slopes.matrix, 0, fit->doubts);
    gsl_linalg_cholesky_decomp1(fit->doubts);
    gsl_linalg_cholesky_invert(fit->doubts);

    g_autofree double *values = g_memdup2(fit->values, count * sizeof *values);
    values[FACTOR_DEFORMATION] = outlast_creep(fit, values);
    for (const TestedCut *cut = fit->cuts; cut < fit->cuts + fit->cut_count; cut++)
        for (LifeEnd end = END_FLANK; end <= END_DEFORMATION; end++)
            narrow_doubt(fit, cut, end, values);
    gsl_linalg_cholesky_decomp1(fit->doubts);
}

LifeFit *life_fit_create(const TestedCut *cuts, int count, Error *error) {
    g_autoptr(LifeFit) fit = g_new0(LifeFit, 1);
    *fit = (LifeFit){cuts, count, .factors = g_array_new(FALSE, FALSE, sizeof(FittedFactor))};
    set_priors(fit);
    int size = (int)fit->factors->len, rows = fit->reading_count + count + size;
    g_autofree double *low = g_new(double, size), *high = g_new(double, size),
                      *step = g_new(double, size), *jacobian = g_new(double, rows *size);
    fit->values = g_new(double, size);
    for (int i = 0; i < size; i++) {
        fit->values[i] = factor_at(fit, (guint)i)->centre;
        low[i] = -WIDEST - 1;
        high[i] = WIDEST + 1;
        step[i] = STEP;
    }
    level(fit, ALL_TOOLS, false, fit->values);
    bool converged = false;
    if (!least_squares_fit(&(LeastSquares){rows, size, low, high, step, find_residuals, fit},
                           fit->values, jacobian, &converged, error))
        return NULL;
    find_doubts(fit, jacobian, (size_t)rows);
    return g_steal_pointer(&fit);
}

void life_fit_destroy(LifeFit *fit) {
    if (!fit) return;
    g_array_unref(fit->factors);
    g_free(fit->values);
    gsl_matrix_free(fit->doubts);
    g_free(fit);
}

static void outlast_craters(const LifeFit *fit, int tool, double *values) {
    for (const TestedCut *cut = fit->cuts; cut < fit->cuts + fit->cut_count; cut++)
        if (cut->tool == tool) values[FACTOR_CRATER] -= crater_excess(fit, cut, values);
}

/* The crater and the land each change the loads on the other, so both are set twice. */
static double *values_for(const LifeFit *fit, int tool) {
    double *values = g_memdup2(fit->values, fit->factors->len * sizeof *values);
    level(fit, tool, false, values);
    level(fit, tool, true, values);
    outlast_craters(fit, tool, values);
    level(fit, tool, false, values);
    outlast_craters(fit, tool, values);
    values[FACTOR_DEFORMATION] = outlast_creep(fit, values);
    return values;
}

static double worst_miss(const LifeFit *fit, int tool, const double *values) {
    double worst = 1;
    for (const TestedCut *cut = fit->cuts; cut < fit->cuts + fit->cut_count; cut++) {
        if (cut->tool != tool) continue;
        g_auto(WearRates) rates = rates_of(fit, cut, values);
        worst = fmax(worst, tested_cut_worst_miss(cut, &rates));
    }
    return worst;
}

Value *life_fit_factors(const LifeFit *fit, int tool, double *miss) {
    g_autofree double *values = values_for(fit, tool);
    *miss = fmax(*miss, worst_miss(fit, tool, values));
    Value *list = value_create(VALUE_LIST, (Origin){0});
    for (guint i = 0; i < fit->factors->len; i++) {
        if (factor_at(fit, i)->deviation == 0) continue;
        Value *factor = value_append(list, value_create(VALUE_TABLE, (Origin){0})),
              *follows = value_put(factor, "follows", value_create(VALUE_TABLE, (Origin){0}));
        value_put(factor, "name", value_text(factor_at(fit, i)->name, (Origin){0}));
        value_put(factor, "value", value_number(exp(values[i]), (Origin){0}));
        for (guint cause = 0; cause <= i; cause++)
            value_put(follows, factor_at(fit, cause)->name,
                      value_number(gsl_matrix_get(fit->doubts, i, cause), (Origin){0}));
    }
    return list;
}

bool life_fit_changes_course(const LifeFit *fit) {
    const double slight = 0.1;
    for (guint i = FACTOR_SCALE + 1; i < fit->factors->len; i++)
        if (fabs(fit->values[i]) > slight) return true;
    return false;
}

void life_fit_apply(const LifeFit *fit, LifeModel *model) {
    for (guint i = 0; i < model->factors->len; i++)
        if (i != FACTOR_DEFORMATION)
            life_factor(model, i)->logarithm = value_for(fit, life_factor(model, i), fit->values);
}

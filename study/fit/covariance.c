/* With the Jacobian J of residuals whose deviation is s, and a loose prior of precision P:
 *
 *     covariance  C = (J' J / s^2 + P)^-1
 *     shift = -C J' r / s^2      when some other cause changes the residuals by r
 *
 * C = L L' is stored as each value's own deviation, and its shift with each earlier one. */
#include "study/fit/covariance.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

#include "base/vector.h"
#include "input/schema.h"

/* The deviation of a logarithm, or as a share of a key's scale. It only keeps a value that the
 * readings do not determine from having no bounds at all. */
#define LOOSE 0.7

static bool is_scale(const Fitted *fitted, int index) {
    const Key *key = schema_key(case_keys, fitted->parameters->key[index], NULL);
    return fitted->values[index] > 0 && key->low >= 0 && strcmp(key->unit, "C") != 0 &&
           strcmp(key->unit, "degrees") != 0;
}

/* J / s, by the logarithms of the values that are scales. */
static gsl_matrix *scaled_jacobian(const Fitted *fitted, double noise) {
    size_t rows = (size_t)fitted->first[fitted->plan->count],
           count = (size_t)fitted->parameters->count;
    gsl_matrix *slopes = gsl_matrix_alloc(rows, count);
    for (size_t i = 0; i < rows * count; i++)
        slopes->data[i] = fitted->jacobian[i] / noise *
                          (is_scale(fitted, (int)(i % count)) ? fitted->values[i % count] : 1);
    return slopes;
}

static double loose_deviation(const Fitted *fitted, int index) {
    double scale = is_scale(fitted, index)
                       ? 1
                       : fit_quality_scale(fitted->parameters->key[index], fitted->values[index]);
    return LOOSE * (scale > 0 ? scale : 1);
}

/* The prior is all but absent in the first pass, and is then put only on the values that need it.
 */
static bool find_covariance(const Fitted *fitted, const gsl_matrix *slopes,
                            gsl_matrix *covariance) {
    bool loose[MAX_PARAMETERS] = {false};
    for (int pass = 0; pass < 2; pass++) {
        gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, slopes, slopes, 0, covariance);
        for (size_t i = 0; i < covariance->size1; i++) {
            double *diagonal = gsl_matrix_ptr(covariance, i, i);
            *diagonal +=
                1e-12 * *diagonal + (loose[i] ? 1 : 1e-4) / square(loose_deviation(fitted, (int)i));
        }
        if (gsl_linalg_cholesky_decomp1(covariance) != 0 ||
            gsl_linalg_cholesky_invert(covariance) != 0)
            return false;
        for (size_t i = 0; i < covariance->size1; i++)
            loose[i] = gsl_matrix_get(covariance, i, i) > square(loose_deviation(fitted, (int)i));
    }
    return true;
}

static const char *variant_of(const Fitted *fitted, int index) {
    int variant = fitted->parameters->variant[index];
    return variant < 0 ? "" : fitted->plan->variants->items[variant]->key;
}

static void put_number(Value *table, const char *key, double number) {
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(digits, sizeof digits, "%.5g", number);
    value_put(table, key, value_number(g_ascii_strtod(digits, NULL), (Origin){0}));
}

static Value *describe(const Fitted *fitted, const gsl_matrix *lower, int index) {
    const Parameters *parameters = fitted->parameters;
    Value *table = value_create(VALUE_TABLE, (Origin){0});
    double own = gsl_matrix_get(lower, (size_t)index, (size_t)index);
    value_put(table, "key", value_text(parameters->key[index], table->origin));
    if (*variant_of(fitted, index))
        value_put(table, "variant", value_text(variant_of(fitted, index), table->origin));
    value_put(table, "value", value_number(fitted->values[index], table->origin));
    if (is_scale(fitted, index)) put_number(table, "factor", exp(BAND_DEVIATIONS * own));
    else put_number(table, "sd", own);

    Value *follows = value_put(table, "follows", value_create(VALUE_TABLE, table->origin));
    for (int j = 0; j < index; j++) {
        double shift = gsl_matrix_get(lower, (size_t)index, (size_t)j);
        g_autofree char *name = g_strconcat(
            parameters->key[j], *variant_of(fitted, j) ? " of " : "", variant_of(fitted, j), NULL);
        if (fabs(shift) > 1e-3 * own) put_number(follows, name, shift);
    }
    return table;
}

static void add_cause(const Cause *cause, const gsl_matrix *slopes, const gsl_matrix *covariance,
                      double noise, Value *tables) {
    double pull[MAX_PARAMETERS], shifts[MAX_PARAMETERS];
    gsl_vector_const_view residuals = gsl_vector_const_view_array(cause->residuals, slopes->size1);
    gsl_vector_view pulls = gsl_vector_view_array(pull, slopes->size2),
                    found = gsl_vector_view_array(shifts, slopes->size2);
    gsl_blas_dgemv(CblasTrans, -1 / noise, slopes, &residuals.vector, 0, &pulls.vector);
    gsl_blas_dgemv(CblasNoTrans, 1, covariance, &pulls.vector, 0, &found.vector);
    for (size_t i = 0; i < slopes->size2; i++)
        if (fabs(shifts[i]) > 0.01 * sqrt(gsl_matrix_get(covariance, i, i)))
            put_number(value_get(tables->items[i], "follows"), cause->name, shifts[i]);
}

/* The new values make up for every cause anew, so an earlier one no longer follows any. */
static void keep_earlier(const Parameters *parameters, const Value *earlier, Value *tables) {
    for (int i = 0; earlier && i < earlier->count; i++) {
        bool refitted = false;
        for (int j = 0; j < parameters->count; j++)
            refitted |=
                strcmp(value_text_or(earlier->items[i], "key", ""), parameters->key[j]) == 0;
        if (!refitted)
            value_destroy(
                value_take(value_append(tables, value_copy(earlier->items[i])), "follows"));
    }
}

void covariance_store(const Fitted *fitted, double noise, const GArray *causes, Value *document) {
    size_t count = (size_t)fitted->parameters->count;
    gsl_matrix *slopes = scaled_jacobian(fitted, noise),
               *covariance = gsl_matrix_alloc(count, count),
               *lower = gsl_matrix_alloc(count, count);
    Value *tables = value_create(VALUE_LIST, (Origin){0});
    if (find_covariance(fitted, slopes, covariance) && gsl_matrix_memcpy(lower, covariance) == 0 &&
        gsl_linalg_cholesky_decomp1(lower) == 0) {
        for (int i = 0; i < (int)count; i++) value_append(tables, describe(fitted, lower, i));
        for (guint i = 0; i < causes->len; i++)
            add_cause(&g_array_index(causes, Cause, i), slopes, covariance, noise, tables);
    }
    keep_earlier(fitted->parameters, value_get(document, "fitted"), tables);
    value_put(document, "fitted", tables);
    gsl_matrix_free(slopes);
    gsl_matrix_free(covariance);
    gsl_matrix_free(lower);
}

#include "solver/contacts.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

Contacts contacts_create(int count, bool coupled) {
    return (Contacts){count, g_new0(Patch, count), g_new0(double, count),
                      coupled ? g_new0(double, count) : NULL,
                      coupled ? g_new0(double, (size_t)count *(size_t)count) : NULL};
}

void contacts_clear(Contacts *contacts) {
    for (int i = 0; i < contacts->count; i++) patch_clear(&contacts->patches[i]);
    g_free(contacts->patches);
    g_free(contacts->power);
    g_free(contacts->free_rise);
    g_free(contacts->impedance);
    *contacts = (Contacts){0};
}

void contacts_drop_empty(Contacts *contacts) {
    for (int i = 0; i < contacts->count; i++) {
        if (contacts->patches[i].area > 0) continue;
        contacts->power[i] = 0;
        if (!contacts->free_rise) continue;
        contacts->free_rise[i] = 0;
        for (int j = 0; j < contacts->count; j++)
            contacts->impedance[i * contacts->count + j] = i == j;
    }
}

static void find_shortfall(const Contacts *contacts, const Coated *coated, const double *rise,
                           bool change, double *shortfall) {
    for (int i = 0; i < contacts->count; i++)
        shortfall[i] =
            (change ? 0 : contacts->free_rise[i]) - patch_mean(&contacts->patches[i], coated, rise);
}

void contacts_powers(const Contacts *contacts, const Coated *coated, const double *rise,
                     bool change, double *power) {
    size_t count = (size_t)contacts->count;
    find_shortfall(contacts, coated, rise, change, power);
    gsl_matrix_view impedance = gsl_matrix_view_array(contacts->impedance, count, count);
    gsl_vector_view powers = gsl_vector_view_array(power, count);
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, &impedance.matrix, &powers.vector);
}

double contacts_shielded(const Contacts *contacts, const System *system, const double *rise,
                         double factor, double *load) {
    double sum = 0;
    for (int i = 0; i < contacts->count; i++)
        sum += system_loss(system, contacts->patches[i].points, rise, factor, load);
    return sum;
}

void contacts_unit_loads(const Contacts *contacts, const Coated *coated, double *fields) {
    for (int i = 0; i < contacts->count; i++)
        patch_load(&contacts->patches[i], coated, 1,
                   fields + (size_t)i * (size_t)coated->unknown_count);
}

Matching matching_create(const Contacts *contacts, const Coated *coated, const double *unit_rises) {
    size_t count = (size_t)contacts->count;
    Matching matching = {unit_rises, g_memdup2(contacts->impedance, count * count * sizeof(double)),
                         gsl_permutation_alloc(count)};
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            matching.factors[i * count + j] += patch_mean(
                &contacts->patches[i], coated, unit_rises + j * (size_t)coated->unknown_count);
    gsl_matrix_view factors = gsl_matrix_view_array(matching.factors, count, count);
    int sign = 0;
    gsl_linalg_LU_decomp(&factors.matrix, matching.pivots, &sign);
    return matching;
}

void matching_clear(Matching *matching) {
    g_clear_pointer(&matching->factors, g_free);
    g_clear_pointer(&matching->pivots, gsl_permutation_free);
}

void matching_apply(const Matching *matching, const Contacts *contacts, const Coated *coated,
                    bool change, double *rise, double *power) {
    size_t count = (size_t)contacts->count, size = (size_t)coated->unknown_count;
    g_autofree double *heat = g_new(double, count);
    find_shortfall(contacts, coated, rise, change, heat);
    gsl_matrix_view factors = gsl_matrix_view_array(matching->factors, count, count);
    gsl_vector_view solution = gsl_vector_view_array(heat, count);
    gsl_linalg_LU_svx(&factors.matrix, matching->pivots, &solution.vector);
    for (size_t i = 0; i < count; i++) {
        for (size_t u = 0; u < size; u++) rise[u] += heat[i] * matching->unit_rises[i * size + u];
        if (power) power[i] += heat[i];
    }
}

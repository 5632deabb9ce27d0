/* R = W' G W, where a column of W is one watt spread over a patch. G is symmetric, so only its
 * lower triangle is kept, and a new unknown adds one row. Single precision is twice as fast, and
 * enough for resistances that only steer an iteration. */
#include "solver/green.h"

#include "base/events.h"
#include <gsl/gsl_blas.h>
#include <string.h>

enum { MOST_ROWS = 6000 /* 72 MB */, BLOCK = 64 };

struct Green {
    int unknowns;
    int *slot;       /* for each unknown, its row + 1; 0 if it has none */
    GArray *unknown; /* of int, for each row */
    GPtrArray *rows; /* K/W; row k has k + 1 values. Those still to be solved for are missing */
};

Green *green_create(int unknowns) {
    Green *green = g_new(Green, 1);
    *green = (Green){unknowns, g_new0(int, unknowns), g_array_new(FALSE, FALSE, sizeof(int)),
                     g_ptr_array_new_with_free_func(g_free)};
    return green;
}

void green_destroy(Green *green) {
    if (!green) return;
    g_free(green->slot);
    g_array_unref(green->unknown);
    g_ptr_array_unref(green->rows);
    g_free(green);
}

static PetscErrorCode add_missing_rows(Green *green, Linear *linear) {
    size_t size = (size_t)green->unknowns;
    const int *unknown = (int *)(void *)green->unknown->data;
    while (green->rows->len < green->unknown->len) {
        size_t first = green->rows->len, count = MIN(green->unknown->len - first, BLOCK);
        g_autofree double *fields = g_new0(double, count *size);
        for (size_t i = 0; i < count; i++) fields[i * size + (size_t)unknown[first + i]] = 1;
        PetscCall(linear_solve(linear, (int)count, fields, SOLVE_TOLERANCE));
        for (size_t i = 0; i < count; i++) {
            float *row = g_new(float, first + i + 1);
            for (size_t k = 0; k <= first + i; k++)
                row[k] = (float)fields[i * size + (size_t)unknown[k]];
            g_ptr_array_add(green->rows, row);
        }
    }
    return 0;
}

typedef struct {
    int row, patch;
    double weight;
} PatchWeight;

/* W's entries, patch by patch. Unknowns that are new get a slot. */
static GArray *list_entries(Green *green, const Coated *coated, const Patch *patches, int count) {
    GArray *entries = g_array_sized_new(FALSE, FALSE, sizeof(PatchWeight), 64 * (guint)count);
    g_autofree int *latest = g_new0(int, green->unknowns); /* each one's last entry + 1 */
    for (int p = 0; p < count; p++)
        for (guint i = 0, first = entries->len; i < patches[p].points->len; i++) {
            const PatchPoint *point = &g_array_index(patches[p].points, PatchPoint, i);
            for (int n = 0; n < TRIANGLE_NODES; n++) {
                int unknown = coated->outer[point->facet][n];
                if (!green->slot[unknown])
                    green->slot[unknown] = (int)g_array_append_val(green->unknown, unknown)->len;
                if (latest[unknown] <= (int)first)
                    latest[unknown] =
                        (int)g_array_append_vals(entries,
                                                 &(PatchWeight){green->slot[unknown] - 1, p, 0}, 1)
                            ->len;
                g_array_index(entries, PatchWeight, latest[unknown] - 1).weight +=
                    point->shape[n] * point->area / patches[p].area;
            }
        }
    return entries;
}

/* Sorts the entries by row, and numbers the rows that are used from 0. Returns those rows. */
static GArray *compact(GArray *entries, int rows) {
    g_autofree int *start = g_new0(int, rows + 1), *place = g_new(int, rows);
    g_autofree PatchWeight *old = g_memdup2(entries->data, entries->len * sizeof(PatchWeight));
    GArray *used = g_array_sized_new(FALSE, FALSE, sizeof(int), (guint)rows);
    for (guint i = 0; i < entries->len; i++) start[old[i].row + 1]++;
    for (int row = 0; row < rows; row++) {
        place[row] = (int)used->len;
        if (start[row + 1]) g_array_append_val(used, row);
        start[row + 1] += start[row];
    }
    for (guint i = 0; i < entries->len; i++)
        g_array_index(entries, PatchWeight, start[old[i].row]++) =
            (PatchWeight){place[old[i].row], old[i].patch, old[i].weight};
    return used;
}

static void add_multiple(float *sum, double factor, const float *values, int count) {
    gsl_blas_saxpy((float)factor, &(gsl_vector_float){(size_t)count, 1, (float *)values, NULL, 0},
                   &(gsl_vector_float){(size_t)count, 1, sum, NULL, 0});
}

/* W' L, for L the lower triangle with half the diagonal, on the rows that are used. */
static float *multiply_left(const Green *green, const GArray *entries, const GArray *used,
                            size_t count) {
    const int *rows = (int *)(void *)used->data;
    const PatchWeight *first = (PatchWeight *)(void *)entries->data;
    int size = (int)used->len;
    float *left = g_new0(float, count *(size_t)size);
    g_autofree float *gathered = g_new(float, size);
    g_autofree int *run = g_new(int, size); /* how many used rows follow each other from here */
    for (int k = size; k-- > 0;)
        run[k] = k + 1 < size && rows[k + 1] == rows[k] + 1 ? run[k + 1] + 1 : 1;
    for (const PatchWeight *entry = first; entry < first + entries->len; entry++) {
        if (entry == first || entry->row != entry[-1].row) {
            const float *row = green->rows->pdata[rows[entry->row]];
            for (int k = 0; k <= entry->row; k += run[k])
                memcpy(gathered + k, row + rows[k],
                       (size_t)MIN(run[k], entry->row + 1 - k) * sizeof *row);
            gathered[entry->row] /= 2;
        }
        add_multiple(left + (size_t)entry->patch * (size_t)size, entry->weight, gathered,
                     entry->row + 1);
    }
    return left;
}

/* R = S + S' for S = W' L W. */
static double *multiply(const Green *green, GArray *entries, size_t count) {
    g_autoptr(GArray) used = compact(entries, (int)green->rows->len);
    g_autofree float *left = multiply_left(green, entries, used, count),
                     *half = g_new0(float, count *count), *column = g_new(float, count);
    const PatchWeight *first = (PatchWeight *)(void *)entries->data;
    for (const PatchWeight *entry = first; entry < first + entries->len; entry++) {
        if (entry == first || entry->row != entry[-1].row)
            for (size_t i = 0; i < count; i++) column[i] = left[i * used->len + (size_t)entry->row];
        add_multiple(half + (size_t)entry->patch * count, entry->weight, column, (int)count);
    }
    double *resistances = g_new(double, count *count);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            resistances[i * count + j] = half[i * count + j] + half[j * count + i];
    return resistances;
}

PetscErrorCode green_resistances(Green *green, Linear *linear, const Coated *coated,
                                 const Patch *patches, int count, double **resistances) {
    LOG_EVENT(EVENT_GREEN);
    g_autoptr(GArray) entries = list_entries(green, coated, patches, count);
    *resistances = NULL;
    if (green->unknown->len > MOST_ROWS) return 0;
    PetscCall(add_missing_rows(green, linear));
    *resistances = multiply(green, entries, (size_t)count);
    return 0;
}

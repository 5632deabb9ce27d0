/* The columns of a table that `insert-fem fit` works on. */
#pragma once

#include "study/fit/fit_factors.h"

typedef struct {
    const char *model, *response, *factors, *result, *sheet, *diameter; /* each may be NULL */
    char *const *filters; /* COLUMN=TEXT, ended by NULL; may be NULL */
    bool plain;
} FitRequest;

typedef struct {
    char *name; /* a law's own variable, in its unit, if the column is one; else the column's */
    bool is_law_variable;
    double low, high;
    GArray *values; /* of double */
} FitColumn;

typedef struct {
    int factor_count, rows;
    FitColumn factors[MAX_FACTORS], response;
    const char *result; /* what the response is to a law; NULL if it is none of the four */
    int *group;         /* for each row; rows with equal factors have equal groups */
} FitData;

/* Adds to the table's warnings. Fails as bad input. */
bool fit_data_read(Table *table, const FitRequest *request, FitData *data, Error *error);
void fit_data_clear(FitData *data);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FitData, fit_data_clear)

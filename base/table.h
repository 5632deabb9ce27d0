/* A table of text and numbers as a lab saved it: any usual delimiter and encoding, decimal points
 * or commas, titles and comments above the header, and empty rows. Failures are bad input. */
#pragma once

#include "base/error.h"

typedef struct {
    char *title;       /* the header cell */
    char *name, *unit; /* its two parts; the unit may be "" */
} Column;

typedef struct {
    int line;
    GPtrArray *cells;
} Row;

typedef struct {
    char *source;
    int column_count, row_count, header_line;
    Column *columns;
    Row *rows;       /* the data; at least one */
    GArray *records; /* every Row of the file */
} Table;

Table *table_read(const char *path, Error *error);
Table *table_parse(const char *text, const char *source, Error *error);
void table_destroy(Table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_destroy)

/* The first column with one of these names (ended by NULL), in any letter case; or -1. */
int table_column(const Table *table, const char *const *names);

const char *table_text(const Table *table, int row, int column);

/* Whether some cell of the column is a number. */
bool table_is_numeric(const Table *table, int column);

/* A cell as a number of `unit`s, converted from the column's unit if it has one. A NULL `unit`
 * takes the number as it stands. */
bool table_quantity(const Table *table, int row, int column, const char *unit, double *value,
                    Error *error);

/* Reports bad input at a row, or at the header for -1. Evaluates to false. */
#define table_refuse(table, row, error, ...)                                                       \
    (error_set(error, STATUS_BAD_INPUT, NULL, __VA_ARGS__), table_locate(table, row, error), false)
void table_locate(const Table *table, int row, Error *error);

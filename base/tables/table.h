/* A table of text and numbers as a lab or a logger saved it: a workbook, or text with any usual
 * delimiter and encoding, decimal points or commas, titles and comments above the header, totals
 * below, and empty rows. Failures are bad input. */
#pragma once

#include "base/error.h"
#include "base/tables/header.h"
#include "base/warning.h"

typedef struct {
    char *source;
    int column_count, row_count;
    int header_line, units_line; /* the same if the units stand with the names */
    Column *columns;
    Row *rows;          /* the data; at least one */
    GArray *records;    /* every Row of the file */
    Warnings *warnings; /* of what was left out */
    int left_out;       /* cells, so far */
} Table;

/* `sheet` is a workbook's, or NULL for its first with a table. */
Table *table_read(const char *path, const char *sheet, Error *error);
Table *table_decode(const char *bytes, size_t size, const char *source, const char *sheet,
                    Error *error);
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

/* Warns that a cell is left out, and why. Of many, only the first are told one by one. */
void table_leave_out(Table *table, int row, int column, const char *why);

/* Adds all its warnings, with the number of cells that were left out untold. */
void table_tell(const Table *table, Warnings *warnings);

/* Gives a column another meaning; `values` has one for each row, and NAN for an empty cell. */
void table_replace(Table *table, int column, const char *unit, const double *values);

/* Reports bad input at a row, or at the header for -1. Evaluates to false. */
#define table_refuse(table, row, error, ...)                                                       \
    (error_set(error, STATUS_BAD_INPUT, NULL, __VA_ARGS__), table_locate(table, row, error), false)
void table_locate(const Table *table, int row, Error *error);

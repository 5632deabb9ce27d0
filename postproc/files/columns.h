/* Many rows of results as one table, in CSV and as HDF5 arrays. */
#pragma once

#include <stdio.h>

#include "postproc/files/flat_row.h"
#include "postproc/files/hdf.h"

/* Rows that can be read in order, and again from index 0. */
typedef struct {
    int count;
    bool (*read)(void *context, int index, FlatRow *row, Error *error);
    const char *(*unit)(void *context, const char *name); /* NULL for none */
    void *context;
} RowSource;

/* The union of the rows' names. */
typedef struct Columns Columns;

Columns *columns_create(void);
void columns_destroy(Columns *columns);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Columns, columns_destroy)

/* First note every row; then write the headings; then write every row, in order. Only a block of
 * rows is held at a time. They go to `csv` or to `hdf`, and the other is NULL; CSV needs no
 * `source`. The cells of `totals`, which may be NULL, join a row's own. */
void columns_note(Columns *columns, const FlatRow *row);
void columns_start(Columns *columns, const RowSource *source, FILE *csv, Hdf *hdf);
void columns_write(Columns *columns, const FlatRow *row, const FlatRow *totals);

/* One cell of CSV. A spreadsheet would run one that begins like a formula; an apostrophe keeps it
 * text. */
void columns_append_text(GString *line, const char *text);

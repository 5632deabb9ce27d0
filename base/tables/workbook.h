/* Reads the sheets of an .xlsx workbook (ECMA-376) as records. Failures are bad input. */
#pragma once

#include "base/error.h"
#include "base/tables/records.h"

typedef struct Workbook Workbook;

/* Whether a file begins as a workbook of any kind does. */
bool workbook_begins(const char *bytes, size_t size);

/* Borrows the bytes. */
Workbook *workbook_open(const char *bytes, size_t size, Error *error);
void workbook_close(Workbook *workbook);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workbook, workbook_close)

/* The name of a sheet that is not hidden; NULL past the last. */
const char *workbook_sheet(const Workbook *workbook, int index);

/* A row's line is its number. Formulas give their stored values, and dates and times are text. */
GArray *workbook_records(const Workbook *workbook, int index, Error *error);

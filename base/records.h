/* The lowest level of reading a table: records of cells, and numbers as people write them. */
#pragma once

#include "base/table.h"

/* Splits text into Rows of trimmed cells, without comments and empty rows. Sets `*open_quote` to
 * the line of a quotation that never ends, or to 0. The caller frees the array. */
GArray *records_split(const char *text, char delimiter, int *open_quote);

/* The number of cells up to the last that is not empty. */
int record_width(const Row *row);

/* Reads a finite number with a decimal point or comma. */
bool cell_number(const char *cell, double *number);

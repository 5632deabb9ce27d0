/* The lowest level of reading a table: records of cells. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    int line;
    GPtrArray *cells;
} Row;

#define RECORD(records, i) (&g_array_index(records, Row, i))

/* An array of Row, which clears them. */
GArray *records_create(void);

/* Takes the row; one that is empty or a comment is dropped. */
void records_add(GArray *records, Row row);

/* Removes the rows whose line has been set to 0. */
void records_compact(GArray *records);

Row record_create(int line);

/* "" beyond the last. */
const char *record_cell(const Row *row, int column);

/* Stores a trimmed copy, with plain spaces and minus signs. */
void record_put(Row *row, int column, const char *text);

/* Splits text into Rows of trimmed cells, without comments and empty rows. Sets `*open_quote` to
 * the line of a quotation that never ends, or to 0. The caller frees the array. */
GArray *records_split(const char *text, char delimiter, int *open_quote);

/* The number of cells up to the last that is not empty. */
int record_width(const Row *row);

/* Whether a cell is a number or a clock time. */
bool record_has_data(const Row *row);

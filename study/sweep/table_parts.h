/* A study's table, made by all ranks. Each turns its share of the stored rows into a file of flat
 * rows in a directory of this job's own, and the first reads those files in order. */
#pragma once

#include "postproc/files/columns.h"
#include "study/sweep/result_rows.h"

bool table_part_write(const ResultRows *rows, const Ranks *ranks, const char *directory,
                      Error *error);

typedef struct {
    const char *directory;
    Ranks ranks;
    int runs;
    int part; /* that is being read */
    FILE *file;
} TableParts;

/* It borrows `parts`. */
RowSource table_parts_source(TableParts *parts);

void table_parts_clear(TableParts *parts);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TableParts, table_parts_clear)

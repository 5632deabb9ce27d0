#include "study/sweep/table_parts.h"

#include <string.h>

#include "base/events.h"
#include "base/files.h"
#include "input/schema.h"
#include "postproc/names.h"

static char *part_path(const char *directory, int part) {
    return g_strdup_printf("%s/table-%d", directory, part);
}

bool table_part_write(const ResultRows *rows, const Ranks *ranks, const char *directory,
                      Error *error) {
    LOG_EVENT(EVENT_TABULATE);
    IndexRange range = ranks_range(ranks, 0, rows->plan->count);
    if (range.first == range.end) return true;
    g_autofree char *path = part_path(directory, ranks->index);
    FILE *file = fopen(path, "we");
    if (!file) return error_writing(error, path);
    bool ok = true;
    for (int i = range.first; ok && i < range.end; i++) {
        g_autoptr(json_t) tree = result_rows_read(rows, i, error);
        g_auto(FlatRow) row = tree ? flat_row_create(tree) : (FlatRow){0};
        ok = tree && (flat_row_write(&row, file) || error_writing(error, path));
    }
    return (fclose(file) == 0 || (ok && error_writing(error, path))) && ok;
}

static bool read_row(void *context, int index, FlatRow *row, Error *error) {
    TableParts *parts = context;
    Ranks writer = {.index = index ? parts->part : 0, .count = parts->ranks.count};
    while (ranks_range(&writer, 0, parts->runs).end <= index) writer.index++;
    if (!index || writer.index != parts->part) {
        g_autofree char *path = part_path(parts->directory, writer.index);
        if (parts->file) fclose(parts->file);
        parts->file = fopen(path, "re");
        parts->part = writer.index;
    }
    return (parts->file && flat_row_read(row, parts->file)) ||
           error_fail(error,
                      "the rows that rank %d wrote cannot be read; every rank must see the same "
                      "result folder",
                      parts->part);
}

static const char *unit_of(void *context, const char *name) {
    (void)context;
    for (const char *const *prefix = (const char *[]){"inputs.", "optimum.values.", NULL}; *prefix;
         prefix++) {
        const Key *key = g_str_has_prefix(name, *prefix)
                             ? schema_key(case_keys, name + strlen(*prefix), NULL)
                             : NULL;
        if (key) return key->unit;
    }
    return result_unit(name);
}

RowSource table_parts_source(TableParts *parts) {
    return (RowSource){parts->runs, read_row, unit_of, parts};
}

void table_parts_clear(TableParts *parts) {
    if (parts->file) fclose(parts->file);
}

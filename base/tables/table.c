#include "base/tables/table.h"

#include <string.h>

#include "base/tables/cells.h"
#include "base/tables/loggers.h"
#include "base/tables/summaries.h"
#include "base/tables/workbook.h"
#include "base/text.h"
#include "base/units.h"

enum { MAX_TABLE_BYTES = 64 << 20, MAX_COLUMNS = 4096, SNIFFED_BYTES = 1 << 18, MOST_TOLD = 5 };

void table_destroy(Table *table) {
    if (!table) return;
    for (int i = 0; i < table->column_count; i++) column_clear(&table->columns[i]);
    g_free(table->columns);
    g_clear_pointer(&table->records, g_array_unref);
    warnings_destroy(table->warnings);
    g_free(table->source);
    g_free(table);
}

void table_locate(const Table *table, int row, Error *error) {
    error_prefix(error, "%s:%d: ", table->source,
                 row < 0 ? table->header_line : table->rows[row].line);
}

const char *table_text(const Table *table, int row, int column) {
    return record_cell(&table->rows[row], column);
}

/* A tab or a semicolon wins, since a comma may be a decimal sign. */
static char find_delimiter(const char *text) {
    g_autofree char *start = g_strndup(text, SNIFFED_BYTES);
    for (const char *delimiter = "\t;|,"; *delimiter; delimiter++) {
        int open_quote = 0;
        g_autoptr(GArray) records = records_split(start, *delimiter, &open_quote);
        if (header_usual_width(records) >= 2 && header_find(records, 2) >= 0) return *delimiter;
    }
    g_autoptr(GArray) lines = records_split(start, ';', &(int){0});
    return header_find(lines, 1) >= 0 ? ';' : ',';
}

static void read_header(Table *table, int header) {
    const Row *names = RECORD(table->records, header);
    const Row *units = header_has_units(names, names + 1) ? names + 1 : NULL;
    int first = header + (units ? 2 : 1);
    table->header_line = names->line;
    table->units_line = units ? units->line : names->line;
    table->column_count = record_width(names);
    table->columns = g_new(Column, table->column_count);
    for (int i = 0; i < table->column_count; i++)
        table->columns[i] = header_column(names, units, i);
    summaries_remove(table->records, header, first, table->source, table->warnings);
    table->rows = RECORD(table->records, first);
    table->row_count = (int)table->records->len - first;
}

static bool check_widths(const Table *table, Error *error) {
    if (table->column_count > MAX_COLUMNS)
        return table_refuse(table, -1, error, "the table has more than the limit of %d columns",
                            MAX_COLUMNS);
    int width = header_usual_width(table->records);
    for (int r = 0; r < table->row_count; r++) {
        const Row *row = &table->rows[r];
        if (record_width(row) == 1 && width > 1 && !record_has_data(row) &&
            !cell_is_mark(record_cell(row, 0)))
            return table_refuse(
                table, r, error,
                "\"%s\" stands alone among the rows; if it heads another table, give "
                "each its own file, or tell them apart by a column",
                record_cell(row, 0));
        if (record_width(row) > table->column_count ||
            (int)row->cells->len < MIN(width, table->column_count))
            return table_refuse(table, r, error, "this row has %d cells, but the header has %d",
                                record_width(row), table->column_count);
    }
    return true;
}

/* "1,234" is a decimal only if another cell shows that commas are decimal signs. */
static bool check_decimals(const Table *table, Error *error) {
    const char *example[3] = {NULL, NULL, NULL}; /* a point, a sure comma, a doubtful comma */
    int row[3] = {0, 0, 0};
    for (int i = 0; i < table->row_count * table->column_count; i++) {
        const char *cell = table_text(table, i / table->column_count, i % table->column_count),
                   *sign = strpbrk(cell, ".,");
        double number = 0;
        if (!sign || !cell_number(cell, &number)) continue;
        int kind = *sign == '.'                                                  ? 0
                   : strlen(sign) == 4 && ABS(number) >= 1 && ABS(number) < 1000 ? 2
                                                                                 : 1;
        if (!example[kind]) {
            example[kind] = cell;
            row[kind] = i / table->column_count;
        }
    }
    if (example[0] && example[1])
        return table_refuse(
            table, MAX(row[0], row[1]), error,
            "the file mixes decimal points (%s) and decimal commas (%s); use one of them",
            example[0], example[1]);
    if (example[2] && !example[1])
        return table_refuse(table, row[2], error,
                            "the comma in %s may mark decimals or thousands; write a decimal "
                            "point, or no separator",
                            example[2]);
    return true;
}

/* Takes the records. */
static Table *table_of(GArray *records, const char *source, Error *error) {
    g_autoptr(Table) table = g_new(Table, 1);
    *table = (Table){.source = g_strdup(source),
                     .records = records,
                     .warnings = warnings_create(),
                     .header_line = records->len ? RECORD(records, 0)->line : 1};
    int header = header_find(records, 1);
    if (header >= 0) read_header(table, header_join(records, header));
    if (table->row_count > 0)
        return check_widths(table, error) && check_decimals(table, error) ? g_steal_pointer(&table)
                                                                          : NULL;
    (void)table_refuse(table, -1, error, "%s",
                       header < 0 && header_usual_width(records)
                           ? "no header names each column of the numbers"
                           : "the table has no rows of numbers");
    return NULL;
}

static Table *parse_text(const char *text, const char *source, Error *error) {
    char of_logger = logger_delimiter(text);
    int open_quote = 0;
    g_autoptr(GArray) records =
        records_split(text, (char)(of_logger ? of_logger : find_delimiter(text)), &open_quote);
    if (open_quote) {
        (void)error_input(error, "%s:%d: a quotation mark on this line is never closed", source,
                          open_quote);
        return NULL;
    }
    if (of_logger) logger_tidy(text, records);
    return table_of(g_steal_pointer(&records), source, error);
}

static Table *read_sheet(const Workbook *workbook, int index, const char *source, Error *error) {
    GArray *records = workbook_records(workbook, index, error);
    if (!records) error_prefix(error, "%s: ", source);
    return records ? table_of(records, source, error) : NULL;
}

static bool holds_a_table(const Workbook *workbook, int index) {
    g_autoptr(GArray) records = workbook_records(workbook, index, &(Error){0});
    return records && header_usual_width(records) > 1 && header_find(records, 2) >= 0;
}

static Table *read_workbook(const Workbook *workbook, const char *source, const char *sheet,
                            Error *error) {
    enum { MOST_SHEETS = 50 };
    g_autoptr(GString) others = g_string_new(NULL);
    int chosen = -1;
    const char *name = NULL;
    for (int i = 0; i < MOST_SHEETS && (name = workbook_sheet(workbook, i)); i++) {
        if (!sheet && workbook_sheet(workbook, 1) && !holds_a_table(workbook, i)) continue;
        if (chosen < 0 && (!sheet || text_same_name(name, sheet))) chosen = i;
        else g_string_append_printf(others, "%s\"%s\"", others->len ? ", " : "", name);
    }
    if (sheet && chosen < 0) {
        (void)error_input(error, "%s has no sheet \"%s\", but only %s", source, sheet, others->str);
        return NULL;
    }
    Table *table = read_sheet(workbook, MAX(chosen, 0), source, error);
    if (table && !sheet && others->len)
        warn(table->warnings, WARNING_READ_AS, source,
             "%s: the sheet \"%s\" is read, and not %s; name a sheet to choose it", source,
             workbook_sheet(workbook, chosen), others->str);
    return table;
}

Table *table_decode(const char *bytes, size_t size, const char *source, const char *sheet,
                    Error *error) {
    bool is_workbook = workbook_begins(bytes, size);
    g_autoptr(Workbook) workbook = is_workbook ? workbook_open(bytes, size, error) : NULL;
    g_autofree char *text = is_workbook ? NULL : text_decode(bytes, size, error);
    if (workbook) return read_workbook(workbook, source, sheet, error);
    if (text && !sheet) return parse_text(text, source, error);
    if (text) (void)error_input(error, "it is no workbook, so it has no sheet \"%s\"", sheet);
    error_prefix(error, "%s: ", source);
    return NULL;
}

Table *table_read(const char *path, const char *sheet, Error *error) {
    g_autoptr(GString) bytes = text_read_bytes(path, MAX_TABLE_BYTES, error);
    return bytes ? table_decode(bytes->str, bytes->len, path, sheet, error) : NULL;
}

void table_leave_out(Table *table, int row, int column, const char *why) {
    if (table->left_out++ >= MOST_TOLD) return;
    warn(table->warnings, WARNING_READ_AS, table->source,
         "%s:%d: \"%s\" under \"%s\" is %s, and is left out", table->source, table->rows[row].line,
         table_text(table, row, column), table->columns[column].title, why);
}

void table_tell(const Table *table, Warnings *warnings) {
    warnings_merge(warnings, table->warnings);
    if (table->left_out > MOST_TOLD)
        warn(warnings, WARNING_READ_AS, table->source, "%s: %d more such cells are left out",
             table->source, table->left_out - MOST_TOLD);
}

void table_replace(Table *table, int column, const char *unit, const double *values) {
    g_free(table->columns[column].unit);
    table->columns[column].unit = g_strdup(unit);
    for (int row = 0; row < table->row_count; row++) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(digits, sizeof digits, "%.7g", values[row]);
        record_put(&table->rows[row], column, isnan(values[row]) ? "" : digits);
    }
}

int table_column(const Table *table, const char *const *names) {
    for (; *names; names++)
        for (int i = 0; i < table->column_count; i++)
            if (text_same_name(table->columns[i].title, *names) ||
                text_same_name(table->columns[i].name, *names))
                return i;
    return -1;
}

bool table_is_numeric(const Table *table, int column) {
    double unused = 0;
    for (int row = 0; row < table->row_count; row++)
        if (cell_number(table_text(table, row, column), &unused)) return true;
    return false;
}

bool table_quantity(const Table *table, int row, int column, const char *unit, double *value,
                    Error *error) {
    const Column *heading = &table->columns[column];
    const char *cell = table_text(table, row, column);
    if (!*cell)
        return table_refuse(table, row, error, "the cell under \"%s\" is empty", heading->title);
    if (!cell_number(cell, value))
        return table_refuse(table, row, error, "\"%s\" under \"%s\" is not a finite number", cell,
                            heading->title);
    if (!unit || !*heading->unit || units_convert(*value, heading->unit, unit, value, error))
        return true;
    error_prefix(error, "in the column \"%s\", ", heading->title);
    error_prefix(error, "%s:%d: ", table->source, table->units_line);
    return false;
}

#include "base/tables/workbook.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/tables/xml.h"

enum { MOST_COLUMNS = 4096, MOST_CELLS = 16 << 20, MOST_TEXT = 256 << 20 };

struct Workbook {
    zip_t *archive;
    GPtrArray *names, *links; /* of the sheets */
    GHashTable *parts;        /* a link to its part */
    GPtrArray *texts;         /* that cells share */
    GHashTable *time_formats; /* the numbers of the file's own */
    GArray *is_time;          /* of bool, for each style */
    GString *text;            /* being read */
    bool in_styles, in_phonetics;
};

static bool is(const char *name, const char *wanted) {
    return strcmp(name, wanted) == 0;
}

/* -1 unless it is one. */
static int whole_number(const char *text) {
    guint64 number = 0;
    return g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT - 1, &number, NULL) ? (int)number : -1;
}

static void note_format(Workbook *workbook, const Element *element) {
    int format = whole_number(element_attribute(element, "numFmtId"));
    if (is(element->name, "numFmt") &&
        g_regex_match_simple("^(\"[^\"]*\"|\\[[^]]*\\]|\\\\.|[^\"\\[\\\\])*?([dhsy]|\\[[hms]+\\])",
                             element_attribute(element, "formatCode"),
                             G_REGEX_CASELESS | G_REGEX_RAW, 0))
        g_hash_table_add(workbook->time_formats, GINT_TO_POINTER(format));
    if (is(element->name, "cellXfs")) workbook->in_styles = true;
    if (!workbook->in_styles || !is(element->name, "xf")) return;
    bool is_time = (format >= 14 && format <= 22) || (format >= 45 && format <= 47) ||
                   g_hash_table_contains(workbook->time_formats, GINT_TO_POINTER(format));
    g_array_append_val(workbook->is_time, is_time);
}

/* One visitor serves the four small parts, whose elements differ. */
static void start_in_index(void *context, const Element *element) {
    Workbook *workbook = context;
    if (is(element->name, "sheet") && !strstr(element_attribute(element, "state"), "idden")) {
        g_ptr_array_add(workbook->names, g_strdup(element_attribute(element, "name")));
        g_ptr_array_add(workbook->links, g_strdup(element_attribute(element, "id")));
    } else if (is(element->name, "Relationship")) {
        const char *target = element_attribute(element, "Target");
        g_hash_table_insert(workbook->parts, g_strdup(element_attribute(element, "Id")),
                            *target == '/' ? g_strdup(target + 1)
                                           : g_strconcat("xl/", target, NULL));
    } else if (is(element->name, "rPh")) {
        workbook->in_phonetics = true;
    } else {
        note_format(workbook, element);
    }
}

static void end_in_index(void *context, const char *name, const char *text) {
    Workbook *workbook = context;
    if (is(name, "cellXfs")) workbook->in_styles = false;
    if (is(name, "rPh")) workbook->in_phonetics = false;
    if (is(name, "t") && !workbook->in_phonetics) g_string_append(workbook->text, text);
    if (!is(name, "si")) return;
    g_ptr_array_add(workbook->texts, g_strdup(workbook->text->str));
    g_string_truncate(workbook->text, 0);
}

bool workbook_begins(const char *bytes, size_t size) {
    return size >= 4 && (!memcmp(bytes, "PK\3\4", 4) || !memcmp(bytes, "\xD0\xCF\x11\xE0", 4));
}

static zip_t *open_archive(const char *bytes, size_t size, Error *error) {
    zip_error_t fault;
    zip_error_init(&fault);
    zip_source_t *source = zip_source_buffer_create(bytes, size, 0, &fault);
    zip_t *archive = source ? zip_open_from_source(source, ZIP_RDONLY, &fault) : NULL;
    if (*bytes != 'P')
        (void)error_input(error, "it is an old .xls workbook, or one with a password; save it as a "
                                 "plain .xlsx, or as CSV");
    else if (!archive)
        (void)error_input(error, "it is damaged or cut short: %s", zip_error_strerror(&fault));
    if (!archive) zip_source_free(source);
    zip_error_fini(&fault);
    return archive;
}

Workbook *workbook_open(const char *bytes, size_t size, Error *error) {
    g_autoptr(Workbook) workbook = g_new(Workbook, 1);
    *workbook = (Workbook){.archive = open_archive(bytes, size, error),
                           .names = g_ptr_array_new_with_free_func(g_free),
                           .links = g_ptr_array_new_with_free_func(g_free),
                           .parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                           .texts = g_ptr_array_new_with_free_func(g_free),
                           .time_formats = g_hash_table_new(NULL, NULL),
                           .is_time = g_array_new(FALSE, FALSE, sizeof(bool)),
                           .text = g_string_new(NULL)};
    if (!workbook->archive) return NULL;
    for (const char *const *part = (const char *[]){"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                                    "xl/styles.xml", "xl/sharedStrings.xml", NULL};
         *part; part++)
        if (!xml_visit(workbook->archive, *part,
                       &(XmlVisitor){start_in_index, end_in_index, workbook}, error))
            return NULL;
    if (workbook->names->len) return g_steal_pointer(&workbook);
    (void)error_input(error, "it is no .xlsx workbook, but perhaps .ods, .xlsb or an archive; save "
                             "it as .xlsx, or as CSV");
    return NULL;
}

void workbook_close(Workbook *workbook) {
    if (workbook->archive) zip_discard(workbook->archive);
    g_ptr_array_unref(workbook->names);
    g_ptr_array_unref(workbook->links);
    g_hash_table_unref(workbook->parts);
    g_ptr_array_unref(workbook->texts);
    g_hash_table_unref(workbook->time_formats);
    g_array_unref(workbook->is_time);
    g_string_free(workbook->text, TRUE);
    g_free(workbook);
}

const char *workbook_sheet(const Workbook *workbook, int index) {
    return index < (int)workbook->names->len ? workbook->names->pdata[index] : NULL;
}

typedef struct {
    const Workbook *workbook;
    GArray *records;
    Row row;
    int line, column;
    bool shared, numeric, is_time; /* the cell in hand */
    size_t cells, bytes;           /* so far */
} Sheet;

/* Of a place such as "AB12", from 1; or 0. Moves on to its row. */
static int take_column(const char **place) {
    int column = 0;
    for (; g_ascii_isupper(**place) && column <= MOST_COLUMNS; ++*place)
        column = 26 * column + **place - 'A' + 1;
    return column;
}

static int by_line(const void *line, const void *row) {
    return *(const int *)line - ((const Row *)row)->line;
}

static bool is_too_large(const Sheet *sheet) {
    return sheet->cells > MOST_CELLS || sheet->bytes > MOST_TEXT;
}

static void put_cell(Sheet *sheet, Row *row, int column, const char *text) {
    sheet->cells += (size_t)MAX(column + 1 - record_width(row), 1);
    sheet->bytes += strlen(text);
    record_put(row, column, text);
}

/* A cell that is merged down a column holds for each of its rows. */
static void fill_merged(Sheet *sheet, const char *range) {
    int column = take_column(&range) - 1;
    char *rest = NULL;
    int top = (int)MIN(g_ascii_strtoull(range, &rest, 10), G_MAXINT);
    const char *end = rest + (*rest == ':');
    if (take_column(&end) - 1 != column || column < 0 || column >= MOST_COLUMNS ||
        !sheet->records->len)
        return;
    Row *first = bsearch(&top, sheet->records->data, sheet->records->len, sizeof(Row), by_line);
    for (Row *row = first; row && ++row < RECORD(sheet->records, sheet->records->len) &&
                           row->line <= whole_number(end) && !is_too_large(sheet);)
        put_cell(sheet, row, column, record_cell(first, column));
}

static void start_cell(Sheet *sheet, const Element *element) {
    const char *place = element_attribute(element, "r"), *type = element_attribute(element, "t");
    int column = take_column(&place), style = whole_number(element_attribute(element, "s"));
    sheet->column = column ? column - 1 : MIN(sheet->column + 1, MOST_COLUMNS);
    sheet->shared = is(type, "s");
    sheet->numeric = is(type, "") || is(type, "n");
    const GArray *is_time = sheet->workbook->is_time;
    sheet->is_time = style >= 0 && style < (int)is_time->len && g_array_index(is_time, bool, style);
}

static void start_in_sheet(void *context, const Element *element) {
    Sheet *sheet = context;
    if (is(element->name, "c")) start_cell(sheet, element);
    if (is(element->name, "mergeCell")) fill_merged(sheet, element_attribute(element, "ref"));
    if (!is(element->name, "row") || sheet->row.cells) return;
    int number = whole_number(element_attribute(element, "r"));
    sheet->line = number > 0 ? number : MIN(sheet->line + 1, G_MAXINT - 1);
    sheet->row = record_create(sheet->line);
    sheet->column = -1;
}

/* Days since the end of 1899; less than two is a time alone. */
static char *time_text(double days) {
    gint64 milliseconds = llround(days * 86400e3), seconds = milliseconds / 1000;
    g_autoptr(GDateTime) moment = g_date_time_new_from_unix_utc(seconds - (gint64)25569 * 86400);
    g_autofree char *date = days < 2 ? g_strdup("") : g_date_time_format(moment, "%F ");
    return g_strdup_printf("%s%02d:%02d:%02d.%03d", date,
                           (int)(seconds / 3600 % (days < 2 ? 48 : 24)), (int)(seconds / 60 % 60),
                           (int)(seconds % 60), (int)(milliseconds % 1000));
}

/* A spreadsheet shows 15 digits, and stores 17. */
static char *value_text(const Sheet *sheet, const char *text) {
    const GPtrArray *texts = sheet->workbook->texts;
    int index = sheet->shared ? whole_number(text) : -1;
    if (sheet->shared)
        return g_strdup(index >= 0 && index < (int)texts->len ? texts->pdata[index] : "");
    char *end = NULL, digits[G_ASCII_DTOSTR_BUF_SIZE];
    double number = g_ascii_strtod(text, &end);
    if (!sheet->numeric || end == text || *end) return g_strdup(text);
    if (sheet->is_time && number >= 0 && number < 1e6) return time_text(number);
    return g_strdup(g_ascii_formatd(digits, sizeof digits, "%.15g", number));
}

static void end_in_sheet(void *context, const char *name, const char *text) {
    Sheet *sheet = context;
    if (!sheet->row.cells) return;
    if (is(name, "row")) {
        records_add(sheet->records, sheet->row);
        sheet->row.cells = NULL;
    }
    if (!(is(name, "v") || is(name, "t")) || sheet->column < 0 || sheet->column >= MOST_COLUMNS ||
        is_too_large(sheet))
        return;
    g_autofree char *cell = is(name, "v")
                                ? value_text(sheet, text)
                                : g_strconcat(record_cell(&sheet->row, sheet->column), text, NULL);
    put_cell(sheet, &sheet->row, sheet->column, cell);
}

GArray *workbook_records(const Workbook *workbook, int index, Error *error) {
    g_autoptr(GArray) records = records_create();
    Sheet sheet = {.workbook = workbook, .records = records};
    const char *part = g_hash_table_lookup(workbook->parts, workbook->links->pdata[index]);
    bool read = xml_visit(workbook->archive, part ? part : "",
                          &(XmlVisitor){start_in_sheet, end_in_sheet, &sheet}, error);
    if (sheet.row.cells) records_add(records, sheet.row);
    if (read && is_too_large(&sheet))
        read = error_input(error, "its sheet has more than the limit of %d cells, or too much text",
                           MOST_CELLS);
    /* A sheet stores no empty cells at the end of a row. */
    int width = 0;
    for (guint i = 0; i < records->len; i++) width = MAX(width, record_width(RECORD(records, i)));
    for (guint i = 0; read && (double)width * records->len < MOST_CELLS && i < records->len; i++)
        if (record_width(RECORD(records, i)) < width) record_put(RECORD(records, i), width - 1, "");
    return read ? g_steal_pointer(&records) : NULL;
}

#include "base/records.h"

#include <csv.h>
#include <math.h>
#include <string.h>

typedef struct {
    GArray *rows;
    Row row; /* being read */
    int line;
} Splitter;

static void row_clear(void *row) {
    g_ptr_array_unref(((Row *)row)->cells);
}

int record_width(const Row *row) {
    int width = (int)row->cells->len;
    while (width > 0 && !*(char *)row->cells->pdata[width - 1]) width--;
    return width;
}

static void end_cell(void *text, size_t size, void *context) {
    Splitter *splitter = context;
    g_autoptr(GString) cell = g_string_new_len(size ? text : "", (gssize)size);
    static const char *const spaces[] = {"\u00A0", "\u202F", "\u2009", "\u200B", "\uFEFF"};
    for (size_t i = 0; i < G_N_ELEMENTS(spaces); i++) g_string_replace(cell, spaces[i], " ", 0);
    g_string_replace(cell, "\u2212", "-", 0);
    if (!splitter->row.cells)
        splitter->row = (Row){splitter->line, g_ptr_array_new_with_free_func(g_free)};
    g_ptr_array_add(splitter->row.cells, g_strdup(g_strstrip(cell->str)));
}

static void end_row(int terminator, void *context) {
    (void)terminator;
    Splitter *splitter = context;
    Row row = splitter->row;
    if (row.cells && record_width(&row) && *(char *)row.cells->pdata[0] != '#')
        g_array_append_val(splitter->rows, row);
    else if (row.cells) row_clear(&row);
    splitter->row.cells = NULL;
}

static int is_blank(unsigned char letter) {
    return letter == ' ';
}

GArray *records_split(const char *text, char delimiter, int *open_quote) {
    Splitter splitter = {.rows = g_array_new(FALSE, FALSE, sizeof(Row))};
    g_array_set_clear_func(splitter.rows, row_clear);
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_space_func(&parser, is_blank);
    *open_quote = 0;
    while (*text) {
        size_t length = strcspn(text, "\n");
        splitter.line++;
        if (*open_quote || *text != '#') {
            csv_parse(&parser, text, length, end_cell, end_row, &splitter);
            csv_parse(&parser, "\n", 1, end_cell, end_row, &splitter);
            *open_quote = !parser.quoted ? 0 : *open_quote ? *open_quote : splitter.line;
        }
        text += length + (text[length] != '\0');
    }
    csv_fini(&parser, end_cell, end_row, &splitter);
    csv_free(&parser);
    return splitter.rows;
}

bool cell_number(const char *cell, double *number) {
    char plain[64], *end = NULL;
    size_t length = 0;
    for (const char *at = cell; *at; at++) {
        bool grouping = *at == ' ' && at > cell && g_ascii_isdigit(at[-1]) &&
                        strspn(at + 1, G_CSET_DIGITS) == 3;
        if (length + 1 == sizeof plain || !(grouping || strchr(G_CSET_DIGITS "+-.,eE", *at)))
            return false;
        if (!grouping) plain[length++] = (char)(*at == ',' ? '.' : *at);
    }
    plain[length] = '\0';
    *number = g_ascii_strtod(plain, &end);
    return length && !*end && isfinite(*number);
}

#include "base/tables/header.h"

#include <string.h>

#include "base/tables/cells.h"
#include "base/units.h"

/* By majority vote. */
int header_usual_width(const GArray *records) {
    int width = 0, lead = 0;
    for (guint i = records->len; i-- > 0;) {
        const Row *row = RECORD(records, i);
        if (!record_has_data(row)) continue;
        if (lead == 0) width = record_width(row);
        lead += record_width(row) == width ? 1 : -1;
    }
    return width;
}

static char *without_brackets(const char *text) {
    size_t length = strlen(text);
    bool bracketed = length > 1 && strchr("([", *text) && strchr(")]", text[length - 1]);
    return g_strstrip(bracketed ? g_strndup(text + 1, length - 2) : g_strdup(text));
}

/* Some of its units may be unknown, if it has no name of its own for any column. */
bool header_has_units(const Row *names, const Row *row) {
    int known = 0, unknown = 0;
    bool adds_a_name = false;
    for (int i = 0; i < record_width(row); i++) {
        const char *cell = record_cell(row, i);
        g_autofree char *unit = without_brackets(cell);
        if (!*cell) continue;
        *(units_known(unit) || strcmp(unit, cell) != 0 ? &known : &unknown) += 1;
        adds_a_name |= !*record_cell(names, i);
    }
    return !record_has_data(row) && (!unknown || (known >= unknown && !adds_a_name));
}

static bool starts_with_data(const Row *row) {
    return cell_is_data(record_cell(row, 0));
}

/* A logger's notes, such as "Channels, 4", hold numbers too. They begin with a word, and so give
 * way to a later header over rows that begin with a number or a time. */
int header_find(const GArray *records, int least_width) {
    int width = MAX(header_usual_width(records), least_width), header = -1, first = -1;
    for (int i = 0; i < (int)records->len; i++) {
        const Row *row = RECORD(records, i);
        if (record_has_data(row) && header >= 0) {
            if (starts_with_data(row)) return header;
            if (first < 0) first = header;
        }
        if (!record_has_data(row) && record_width(row) >= width &&
            (header < 0 || i > header + 1 || !header_has_units(row - 1, row)))
            header = i;
    }
    return first;
}

/* Where the bracket that ends a title opens; or the title's length. */
static size_t last_bracket(const char *title) {
    size_t length = strlen(title);
    int depth = 0;
    for (size_t at = length; at-- > 0 && (depth || at + 1 == length);) {
        depth += (strchr(")]", title[at]) != NULL) - (strchr("([", title[at]) != NULL);
        if (depth == 0 && at + 1 < length) return at;
    }
    return length;
}

/* "speed (m/min)", "speed [m/min]", "speed, m/min", "speed / m/min", "speed in m/min" and
 * "temperature_K". */
static size_t unit_start(const char *title) {
    size_t bracket = last_bracket(title), opening = strcspn(title, "([");
    for (size_t at = 1; at < strlen(title); at++)
        if (strchr(" _/,", title[at]) && title[at + 1] && !strchr("([", title[at + 1]) &&
            (at < opening || !title[bracket]) && units_known(title + at + 1))
            return at;
    const char *comma = strrchr(title, ',');
    return title[bracket] || !comma ? bracket : (size_t)(comma - title);
}

Column header_column(const Row *names, const Row *units, int column) {
    const char *title = record_cell(names, column);
    size_t cut = unit_start(title);
    Column found = {g_strdup(title), g_strstrip(g_strndup(title, cut)),
                    without_brackets(title + cut + (title[cut] && !strchr("([", title[cut])))};
    for (const char *const *end = (const char *[]){" in", ",", " /", NULL}; *end; end++)
        if (*found.unit && g_str_has_suffix(found.name, *end))
            found.name[strlen(found.name) - strlen(*end)] = '\0';
    if (units && *record_cell(units, column)) {
        g_free(found.unit);
        found.unit = without_brackets(record_cell(units, column));
    }
    if (strspn(found.unit, "-") == strlen(found.unit)) *found.unit = '\0';
    return found;
}

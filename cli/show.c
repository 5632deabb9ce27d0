#include "cli/show.h"

#include <stdio.h>
#include <string.h>

#include "postproc/report/words.h"

enum { MOST_COLUMNS = 32, SCREEN = 78 };

typedef struct {
    const Listing *listing;
    bool stacked; /* a heading has its unit on a second line */
    int widths[MOST_COLUMNS];
} Layout;

static char *line_of(const Layout *layout, guint row, guint column, int line) {
    const char *cell = ((GPtrArray *)layout->listing->rows->pdata[row])->pdata[column],
               *end = layout->listing->headed && !row ? strchr(cell, '\n') : NULL;
    if (line) return g_strdup(end && layout->stacked ? end + 1 : "");
    if (!end) return g_strdup(cell);
    return layout->stacked ? g_strndup(cell, (gsize)(end - cell))
                           : g_strstrip(g_strdelimit(g_strdup(cell), "\n", ' '));
}

static guint columns_of(const Listing *listing, guint row) {
    return MIN(((GPtrArray *)listing->rows->pdata[row])->len, MOST_COLUMNS);
}

static void show_row(const Layout *layout, guint row, int part, const char *margin) {
    g_autoptr(GString) line = g_string_new(margin);
    bool any = !part;
    for (guint c = 0; c < columns_of(layout->listing, row); c++) {
        g_autofree char *text = line_of(layout, row, c, part);
        int padding = layout->widths[c] - (int)g_utf8_strlen(text, -1);
        bool left = layout->listing->words >> c & 1;
        g_string_append_printf(line, "%s%*s%s%*s", c ? "  " : "", left ? 0 : padding, "", text,
                               left ? padding : 0, "");
        any |= *text != '\0';
    }
    if (any) puts(g_strchomp(line->str));
}

static Layout lay_out(const Listing *listing, bool stacked) {
    Layout layout = {listing, stacked, {13}};
    for (guint r = 0; r < listing->rows->len; r++)
        for (guint c = 0; c < 2 * columns_of(listing, r); c++) {
            g_autofree char *text = line_of(&layout, r, c / 2, (int)c % 2);
            layout.widths[c / 2] = MAX(layout.widths[c / 2], (int)g_utf8_strlen(text, -1));
        }
    return layout;
}

static void show_listing(const Listing *listing, const char *margin) {
    Layout layout = lay_out(listing, false);
    int width = 0;
    for (int c = 0; c < MOST_COLUMNS; c++) width += layout.widths[c] ? layout.widths[c] + 2 : 0;
    if (width > SCREEN) layout = lay_out(listing, true);
    for (guint r = 0; r < 2 * listing->rows->len; r++) show_row(&layout, r / 2, (int)r % 2, margin);
}

void show_listings(const GArray *listings, const char *margin) {
    for (guint i = 0; i < listings->len; i++) {
        if (i) putchar('\n');
        show_listing(&g_array_index(listings, Listing, i), margin);
    }
}

void show_answer(const Account *account) {
    if (*account->title) puts(account->title);
    printf("%s\n\n", account->subject);
    for (guint i = 0; i < account->answer->len; i++) puts(account->answer->pdata[i]);
    putchar('\n');
    show_listings(account->leading, "  ");
    if (account->leading->len) putchar('\n');
}

void show_warnings(const Account *account, bool all) {
    const GPtrArray *warnings = account->warnings;
    guint shown = all ? warnings->len : MIN(warnings->len, WARNINGS_IN_VIEW);
    fflush(stdout);
    for (guint i = 0; i < shown; i++) fprintf(stderr, "warning: %s\n", (char *)warnings->pdata[i]);
    if (shown < warnings->len)
        fprintf(stderr, "%u more: see the report or summary.json, or add --all-warnings\n",
                warnings->len - shown);
    if (shown) fputc('\n', stderr);
}

void show_details(const Account *account) {
    show_listings(account->listings, "  ");
    if (account->listings->len) putchar('\n');
    if (!account->estimates->len) return;
    printf("  %s\n", g_array_index(account->estimates, Listing, 0).caption);
    show_listings(account->estimates, "  - ");
    putchar('\n');
}

void show_failures(const Overview *overview) {
    fflush(stdout);
    for (size_t i = 0; i < json_array_size(overview->failures); i++) {
        const json_t *row = json_array_get(overview->failures, i);
        g_autofree char *label = words_of_row(row);
        fprintf(stderr, "run %.0f (%s) failed: %s\n", result_number(row, "run"), label,
                result_text(row, "error"));
    }
    if (overview->failed)
        fprintf(stderr, "insert-fem: %d of %d runs failed\n", overview->failed, overview->count);
}

#include "cli/show.h"

#include <stdio.h>
#include <string.h>

#include "postproc/report/words.h"

enum { MOST_COLUMNS = 32 };

/* A heading has its unit on a second line; other cells have only the first. */
static char *line_of(const char *cell, bool heading, int line) {
    const char *end = heading ? strchr(cell, '\n') : NULL;
    if (line) return g_strdup(end ? end + 1 : "");
    return end ? g_strndup(cell, (gsize)(end - cell)) : g_strdup(cell);
}

static void show_row(const Listing *listing, guint index, int part, const int *widths,
                     const char *margin) {
    const GPtrArray *row = listing->rows->pdata[index];
    g_autoptr(GString) line = g_string_new(margin);
    bool any = !part;
    for (guint c = 0; c < MIN(row->len, MOST_COLUMNS); c++) {
        g_autofree char *text = line_of(row->pdata[c], listing->headed && !index, part);
        int padding = MAX(widths[c], c ? 0 : 13) - (int)g_utf8_strlen(text, -1);
        bool left = listing->words >> c & 1;
        g_string_append_printf(line, "%s%*s%s%*s", c ? "  " : "", left ? 0 : padding, "", text,
                               left ? padding : 0, "");
        any |= *text != '\0';
    }
    if (any) puts(g_strchomp(line->str));
}

static void show_listing(const Listing *listing, const char *margin) {
    int widths[MOST_COLUMNS] = {0};
    for (guint r = 0; r < listing->rows->len; r++) {
        const GPtrArray *row = listing->rows->pdata[r];
        for (guint c = 0; c < 2 * MIN(row->len, MOST_COLUMNS); c++) {
            g_autofree char *text = line_of(row->pdata[c / 2], listing->headed && !r, (int)c % 2);
            widths[c / 2] = MAX(widths[c / 2], (int)g_utf8_strlen(text, -1));
        }
    }
    for (guint r = 0; r < 2 * listing->rows->len; r++)
        show_row(listing, r / 2, (int)r % 2, widths, margin);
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

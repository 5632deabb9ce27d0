#include "postproc/report/tables.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "base/text.h"
#include "postproc/report/words.h"

static void listing_clear(void *item) {
    g_free(((Listing *)item)->caption);
    g_ptr_array_unref(((Listing *)item)->rows);
}

GArray *listings_create(void) {
    GArray *listings = g_array_new(FALSE, FALSE, sizeof(Listing));
    g_array_set_clear_func(listings, listing_clear);
    return listings;
}

Listing *listings_add(GArray *listings, const char *caption, bool headed, unsigned words) {
    Listing listing = {g_strdup(caption),
                       g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref), headed,
                       words};
    g_array_append_val(listings, listing);
    return &g_array_index(listings, Listing, listings->len - 1);
}

void listing_row(Listing *listing) {
    g_ptr_array_add(listing->rows, g_ptr_array_new_with_free_func(g_free));
}

void listing_cell(Listing *listing, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(listing->rows->pdata[listing->rows->len - 1],
                    g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void listing_number(Listing *listing, const char *format, double number) {
    if (isnan(number)) listing_cell(listing, "%s", "");
    else listing_cell(listing, format, number);
}

void listing_rounded(Listing *listing, double number, int digits) {
    listing_cell(listing, "%s", text_rounded(number, digits).text);
}

void listing_texts(Listing *listing, const char *const *texts) {
    listing_row(listing);
    for (; *texts; texts++) listing_cell(listing, "%s", *texts);
}

/* Appends the phrase up to a closing bracket or its end. Returns whether every result was there. */
static bool append_phrase(GString *text, const char **phrase, const json_t *result) {
    bool whole = true;
    for (const char *at = *phrase; *at && *at != ']'; *phrase = ++at) {
        if (*at == '[') {
            gsize before = text->len;
            at++;
            if (!append_phrase(text, &at, result)) g_string_truncate(text, before);
        } else if (*at == '{') {
            g_autofree char *path = g_strndup(at + 1, strcspn(at + 1, "}"));
            at += strlen(path) + 1;
            char *format = strchr(path, ':');
            if (format) *format++ = '\0';
            const json_t *leaf = result_find(result, path + (*path == '!'));
            whole &= leaf && json_is_false(leaf) == (*path == '!');
            if (format && *format == '~')
                g_string_append(text, words_value(path, result_number(result, path), 3).text);
            else if (format) g_string_append_printf(text, format, result_number(result, path));
            else g_string_append(text, result_text(result, path));
        } else {
            g_string_append_c(text, *at);
        }
    }
    return whole;
}

bool listing_append_phrase(GString *text, const char *phrase, const json_t *result) {
    return append_phrase(text, &phrase, result);
}

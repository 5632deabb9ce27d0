#include "base/error.h"

#include <stdarg.h>
#include <string.h>

/* A message cut to fit must stay valid UTF-8, because it is also written to JSON. */
static void store_message(Error *error, const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_strlcpy(error->message, valid, sizeof error->message);
    const char *end = NULL;
    g_utf8_validate(error->message, -1, &end);
    error->message[end - error->message] = '\0';
}

void error_set(Error *error, Status status, const char *key, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    error->status = status;
    error->one_sided = false;
    g_strlcpy(error->key, key ? key : "", sizeof error->key);
    store_message(error, text);
}

void error_prefix(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *prefix = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *text = g_strconcat(prefix, error->message, NULL);
    store_message(error, text);
}

void error_append(Error *error, const char *format, ...) {
    size_t length = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(error->message + length, sizeof error->message - length, format, arguments);
    va_end(arguments);
}

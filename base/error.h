/* Errors travel up as values; only cli/ prints them. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The program's exit statuses. */
typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_SOME_RUNS_FAILED = 3
} Status;

typedef struct {
    Status status;
    bool one_sided;    /* other ranks may not have met it, and may be waiting for this one */
    char key[128];     /* the case key at fault, until input/ turns it into a file and line */
    char message[768]; /* one sentence, without a final stop */
} Error;

/* Fills `error`; `key` may be NULL. The arguments may refer to the old message. */
void error_set(Error *error, Status status, const char *key, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Puts text before the message, as in "case.toml:3: ". */
void error_prefix(Error *error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Puts text after it. */
void error_append(Error *error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Names the case key at fault. Returns false. */
static inline bool error_blame(Error *error, const char *key) {
    g_strlcpy(error->key, key, sizeof error->key);
    return false;
}

/* Each evaluates to false, for `return error_fail(...)`. */
#define error_fail(error, ...) (error_set(error, STATUS_FAILED, NULL, __VA_ARGS__), false)
#define error_input(error, ...) (error_set(error, STATUS_BAD_INPUT, NULL, __VA_ARGS__), false)
#define error_key(error, key, ...) (error_set(error, STATUS_BAD_INPUT, key, __VA_ARGS__), false)

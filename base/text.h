/* Reading text as people save it, and matching names as people type them. */
#pragma once

#include "base/error.h"

/* Reads a file of at most `limit` bytes as UTF-8 with LF line ends. Accepts a byte-order mark,
 * UTF-16, Windows-1251 and Windows-1252. Returns NULL on bad input; the caller frees the text. */
char *text_read_file(const char *path, size_t limit, Error *error);

/* The reading alone, and the decoding alone. */
GString *text_read_bytes(const char *path, size_t limit, Error *error);
char *text_decode(const char *bytes, size_t size, Error *error);

/* A name without case, spaces and punctuation, and with Cyrillic look-alikes of Latin letters
 * made Latin, so that "Steel 45" equals "steel-45". The caller frees it. */
char *text_fold(const char *name);

bool text_same_name(const char *a, const char *b);

/* Whether a regular expression finds a match in UTF-8 text. It stays compiled for the next call. */
bool text_matches(const char *pattern, const char *text);

/* Collects the best spelling for `word` among the candidates offered. */
typedef struct {
    const char *word;
    const char *best; /* NULL until a candidate is offered */
    int distance;     /* edits between the folded names */
} Nearest;

void nearest_offer(Nearest *nearest, const char *candidate);

/* The shortest decimal text that reads back as the same number, in any locale. */
typedef struct {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
} NumberText;

NumberText text_number(double number);

/* For people: rounded to some significant digits but never before the point, and with a power of
 * ten only beyond a millionth or ten million. */
NumberText text_rounded(double number, int digits);

/* TOML text to and from Value trees. Failures are bad input, with file and line. */
#pragma once

#include "base/value.h"

Value *toml_read_file(const char *path, Error *error);

/* `source` names the text in messages. */
Value *toml_read_text(const char *text, const char *source, Error *error);

/* The right side of a KEY=VALUE on the command line: a TOML value, or else plain text. */
Value *toml_read_argument(const char *text, Origin origin);

/* A table as a document, and any value on one line. The caller frees the text. */
char *toml_document(const Value *table);
char *toml_inline(const Value *value);

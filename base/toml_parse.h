/* The boundary to toml++, for toml_read.c alone. */
#pragma once

#include "base/value.h"

/* On failure returns NULL, with the parser's own words in `error` and the place in `line`. */
Value *toml_parse(const char *text, const char *source, int *line, Error *error);

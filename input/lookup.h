/* A checked document's values by their paths, for the readers of this folder alone. */
#pragma once

#include "input/case.h"

/* In SI units; NAN, or the fallback, if it is absent. */
double case_number(const Case *spec, const char *path);
double case_number_or(const Case *spec, const char *path, double fallback);

/* NULL if it is absent. */
const char *case_text(const Case *spec, const char *path);
bool case_is(const Case *spec, const char *path, const char *text);
bool case_truth(const Case *spec, const char *path);

/* Writes a derived value into the document, unless the user gave one. */
void settle_key(Value *table, const char *key, double number);

/* Refuses the first of `keys`, ended by NULL, that is missing, and says what would do `instead`. */
bool case_require(const Case *spec, const char *const *keys, const char *instead, Error *error);

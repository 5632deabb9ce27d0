/* What the readers of insert codes and holder codes share. */
#pragma once

#include <glib.h>

/* Capital Latin letters, digits and points; all else becomes single spaces, which can part a code
 * from its chip-breaker. The caller frees it. */
char *code_tidy(const char *text);

/* The groups of the first match, or NULL. `regex` keeps the compiled pattern for sweeps. */
GStrv code_match(GRegex **regex, const char *pattern, const char *text);

/* What a tidy code is, with advice, if it is that of some other kind of tool; else NULL. */
const char *code_other_tool(const char *code);

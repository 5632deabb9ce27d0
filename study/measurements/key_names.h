/* The case keys that a column's name may stand for. */
#pragma once

#include "base/value.h"

/* The paths in this case that are `name`, or end in it. The caller frees the array. */
GPtrArray *keys_named(const Value *document, const char *name);

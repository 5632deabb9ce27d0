/* What each column of a table of readings means. */
#pragma once

#include "base/value.h"
#include "input/keys.h"
#include "study/measurements/timeline.h"

/* The cases that readings may belong to. */
typedef struct {
    const Value *base;
    const Value *variants; /* for each name, its flattened overrides; at least one */
} Variants;

typedef enum { ROLE_IGNORED, ROLE_VARIANT, ROLE_PROBE, ROLE_INPUT, ROLE_READING } Role;

typedef struct {
    Role role;
    char *path;     /* the case key, or the result that was read; NULL if a probe column names it */
    const Key *key; /* of an input */
} Heading;

/* One Heading for each column, and the times of a log. Converts the table's columns where the case
 * needs others. Fails as bad input if a column is unknown or ambiguous. */
GArray *headings_read(const Variants *cases, Table *table, const Value *measurements,
                      Timeline *timeline, Error *error);

/* The result name of a probe's temperature, or for NULL the only probe's; NULL if there is none. */
char *headings_probe(const Variants *cases, const char *name);

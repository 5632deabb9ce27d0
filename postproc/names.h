/* Every result name, with its unit and meaning. docs/results.md is made from this table. */
#pragma once

typedef struct {
    const char *pattern; /* a dotted path; * stands for a name */
    const char *unit;    /* "" for pure numbers and text; NULL for "that of the rest of the path" */
    const char *help;
} ResultName;

/* Ended by a NULL pattern. */
extern const ResultName result_names[];

/* The unit of a dotted or slashed path; NULL if the table has no such name. */
const char *result_unit(const char *path);

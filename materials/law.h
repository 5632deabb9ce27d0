/* Empirical laws: power laws, Taylor laws and coded polynomials. A law is a checked [laws.NAME]
 * table, from the library or from the case, and works in the units of the case file. */
#pragma once

#include "materials/library.h"

enum { LAW_SPEED, LAW_FEED, LAW_DEPTH, LAW_APPROACH_ANGLE, LAW_VARIABLES };

extern const char *const law_variable_names[LAW_VARIABLES];

/* What a law is chosen for. */
typedef struct {
    const Material *workpiece, *substrate;
    const Material *coating; /* NULL for a bare insert */
    const char *insert;      /* the insert's ISO code without chip-breaker, or "" */
} LawSubject;

/* Checks what the key table cannot: that the law's keys fit its form. */
bool law_check(const Value *law, Error *error);

/* `own` is the case's [laws], or NULL; it is searched before the library. */
const Value *law_named(const Value *own, const char *name);

/* Whether the law gives `result` and was measured for this subject. */
bool law_fits(const Value *law, const char *result, const LawSubject *subject);

/* The first law that fits and needs no particular wear, or NULL. */
const Value *law_for(const Value *own, const char *result, const LawSubject *subject);

/* Warns of each variable outside the law's measured range. */
double law_evaluate(const Value *law, const double variables[LAW_VARIABLES], Warnings *warnings);

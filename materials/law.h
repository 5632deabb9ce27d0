/* Empirical laws: power laws, Taylor laws and coded polynomials. They come from the library or from
 * the case, and work in the units of the case file. */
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

typedef struct {
    double coefficient;
    int power[LAW_VARIABLES];
} LawTerm;

/* Borrows from its [laws.NAME] table. */
typedef struct {
    const Value *table;
    const char *name, *result;
    bool own; /* it is the case's */
    const char *workpiece, *substrate, *coating,
        *insert;       /* what it was measured on; NULL for any */
    double flank_wear; /* mm, likewise; NAN for any */
    bool by_name;      /* it is never chosen unasked */
    enum { LAW_POWER, LAW_TAYLOR, LAW_POLYNOMIAL } form;
    double speed_unit; /* m/s */
    double constant, life_exponent, exponents[LAW_VARIABLES];
    double range[LAW_VARIABLES][2], coding[LAW_VARIABLES][2]; /* NAN where there is none */
    bool logarithmic;
    int term_count;
    LawTerm *terms;
    bool is_estimate;
} Law;

/* Checks what the key table cannot: that a table's keys fit its form. */
bool law_check(const Value *table, Error *error);

/* The case's checked [laws], which may be NULL, as an array of Law. */
GArray *laws_read(const Value *tables);

/* The case's laws, which may be NULL, and then the library's; NULL past the last. */
const Law *law_at(const GArray *own, guint index);

const Law *law_named(const GArray *own, const char *name);

/* Whether the law gives `result` and was measured for this subject. */
bool law_fits(const Law *law, const char *result, const LawSubject *subject);

/* The first law that fits and needs no particular wear, or NULL. */
const Law *law_for(const GArray *own, const char *result, const LawSubject *subject);

/* Warns of each variable outside the law's measured range. */
double law_evaluate(const Law *law, const double variables[LAW_VARIABLES], Warnings *warnings);

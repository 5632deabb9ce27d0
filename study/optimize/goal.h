/* An [optimize] table: what varies, what is sought, and the limits. */
#pragma once

#include "base/value.h"
#include "study/optimize/search.h"

typedef struct {
    const char *key;
    double low, high; /* in the key's unit */
} Variable;

typedef struct {
    char *name;
    bool upper;
    double bound; /* in the result's unit */
    Origin origin;
} Limit;

typedef enum { GOAL_PRODUCTIVITY, GOAL_COST, GOAL_COMBINED, GOAL_MINIMIZE, GOAL_MAXIMIZE } GoalKind;

typedef struct {
    GoalKind kind;
    const Value *objective; /* the name to minimise or maximise; borrowed */
    int variable_count, limit_count;
    Variable variables[SEARCH_VARIABLES];
    Limit limits[SEARCH_LIMITS];
    bool needs_field; /* some name comes from the finite-element model */
    bool needs_stress, needs_bands, needs_life_doubts;
    bool has_life; /* its edge evolves */
    Value *varied; /* owns the variables' keys */
} Goal;

/* Fails as bad input, with file and line. */
bool goal_read(const Value *document, Goal *goal, Error *error);
void goal_clear(Goal *goal);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Goal, goal_clear)

/* Adds the limit that keeps a result valid, in C. Call it at most once. */
void goal_forbid_melting(Goal *goal, double melting_point);

/* From 0..1 to the variable's range; on a log scale where it can be, since power laws are then
 * straight. */
double variable_value(const Variable *variable, double x);

/* How far a value is past the limit, relative to the bound. */
double limit_excess(const Limit *limit, double value);

/* The limits and range ends that are active at a trial, as texts ended by NULL. */
GStrv goal_binding(const Goal *goal, const Trial *trial);

/* Whether nothing varies but speed and feed. */
bool goal_varies_regime(const Goal *goal);

/* The uncertain inputs of one run: the case's own, the library's figures, and what was assumed. */
#pragma once

#include "simulation/run.h"

typedef enum {
    LEVER_KEY,    /* sets a case key */
    LEVER_FIGURE, /* scales a figure of the library */
    LEVER_HONE,   /* the radius that a predicted chip assumes */
    LEVER_FORCES, /* a factor on what the laws give */
    LEVER_PRESETS /* the films of the coolants */
} LeverKind;

typedef struct {
    LeverKind kind;
    char *name;               /* of its stream of samples, as results give it */
    char *key;                /* in the case, or in the material */
    const Material *material; /* for LEVER_FIGURE */
    Spread spread;
    const char *basis; /* "given", "calibrated", "assumed", or the figure's */
    Value *follows;    /* as in Doubt; may be NULL */
    Origin origin;
} Lever;

/* An array of Lever, which borrows from the run. NULL if the case doubts a key that has no value.
 */
GArray *levers_list(const Run *run, Warnings *warnings, Error *error);

/* Those that decide how the tool rubs, whether or not the case lets them vary. */
GArray *levers_of_friction(const Run *run);

/* Whether its values are all positive, and a power law is a fair first guess of its effect. */
bool lever_is_scale(const Lever *lever);

/* The same case with one lever at a value, as far as its analytic model. Takes `document`, which is
 * the run's but for what the caller has left out. */
Run *lever_pull(const Lever *lever, double value, Value *document, Imports *imports);

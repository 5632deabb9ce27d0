/* The uncertain inputs of one run: the case's own, the library's properties, and what was assumed.
 */
#pragma once

#include "simulation/run.h"

typedef enum {
    INPUT_KEY,      /* sets a case key */
    INPUT_PROPERTY, /* scales a property of the library */
    INPUT_HONE,     /* the radius that a predicted chip assumes */
    INPUT_FORCES,   /* a factor on what the laws give */
    INPUT_PRESETS   /* the films of the coolants */
} InputKind;

typedef struct {
    InputKind kind;
    char *name;               /* of its stream of samples, as results give it */
    char *key;                /* in the case, or in the material */
    const Material *material; /* for INPUT_PROPERTY */
    Spread spread;
    const char *basis; /* "given", "calibrated", "assumed", or the property's */
    Value *follows;    /* as in StatedRange; may be NULL */
    Origin origin;
} UncertainInput;

/* An array of UncertainInput, which borrows from the run. NULL if the case gives a range to a key
 * that has no value. */
GArray *uncertain_inputs_list(const Run *run, Warnings *warnings, Error *error);

/* Those that decide how the tool rubs, whether or not the case lets them vary. */
GArray *uncertain_inputs_of_friction(const Run *run);

/* The library's conductivities and frictions of the insert, and the laws of its forces. */
GArray *uncertain_inputs_of_tool(const Run *run);

/* Whether its values are all positive, and a power law is a fair first guess of its effect. */
bool uncertain_input_is_scale(const UncertainInput *input);

/* The same case with one input at a value, as far as its analytic model. Takes `document`, a copy
 * of the run's. */
Run *uncertain_input_run_at(const UncertainInput *input, double value, Value *document,
                            Imports *imports);

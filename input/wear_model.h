/* What a document's [wear] asks for, before it is read. */
#pragma once

#include "base/value.h"

/* The factors of an evolving edge that belong to no material. */
enum {
    FACTOR_SCALE,               /* on every time of wear */
    FACTOR_CHEMICAL,            /* on the rate of chemical wear */
    FACTOR_CRATER,              /* on the rate of wear of the rake face */
    FACTOR_CRATER_IN_SUBSTRATE, /* a further one, where the substrate is bare */
    FACTOR_RUNNING_IN,          /* on its height */
    FACTOR_DEFORMATION,         /* on the time that it takes */
    COMMON_FACTORS
};

/* As wear.factors names them, ended by NULL. */
extern const char *const wear_factor_names[COMMON_FACTORS + 1];

/* Whether a document, or any tree of overrides, gives a constant of the fresh edge's law. */
bool wear_gives_constants(const Value *tree);

/* The same, leaving out the activation. */
bool wear_gives_rates(const Value *tree);

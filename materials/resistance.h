/* How well a tool material resists wear on a family of work, from wear.toml. */
#pragma once

#include "materials/library.h"

typedef enum { ABRASION, CHEMICAL, WEAR_KINDS } WearKind;

/* For each, its key under [materials.NAME]. */
extern const char *const resistance_keys[WEAR_KINDS];

typedef struct {
    double value;
    double range;      /* the factor, either way, of its 90% band; 1 for the case's own */
    const char *basis; /* "given", "fitted", "estimate", or "assumed" if the library lacks it */
    const char *source;
} WearFigure;

/* Relative to bare P20. A material that the library lacks is taken as a usual one of its use. */
WearFigure resistance_of(const Material *tool, MaterialUse use, const char *family, WearKind kind);

/* The depth (m) that bare P20 loses for each metre of sliding, as cutting/wear_rate.h states it. */
WearFigure resistance_reference_rate(const char *family, WearKind kind);

/* The families of work, as the keys of a table. */
const Value *resistance_families(void);

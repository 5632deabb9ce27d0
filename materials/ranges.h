/* How far a library property may be from the truth. */
#pragma once

#include "materials/library.h"

/* The truth is between `low` and `high` times the property nine times in ten, and as likely above
 * it as below. */
typedef struct {
    double low, high;
} Range90;

/* `property` is an entry of a material, with its basis; NULL stands for an assumed value. */
Range90 property_range(const char *key, const Value *property);

/* A copy of a material's entry, with one property times a factor: every value of a table, or the
 * constant of each law. A `key` of "johnson_cook.m" is that one constant. */
Value *properties_scaled(const Value *entry, const char *key, double factor);

/* The same for a bare number or table, in place. */
void property_scale(Value *value, double factor);

#include "materials/ranges.h"

#include <math.h>
#include <string.h>

/* All are estimates, set before any band was compared with measurements. A property that was read,
 * copied or fitted still varies from batch to batch; one with no source varies more. */
static const struct {
    const char *key;
    double sourced, estimated;
} factors[] = {{"density", 1.02, 1.04},       {"melting_point", 1.02, 1.04},
               {"poisson_ratio", 1.1, 1.2},   {"modulus", 1.1, 1.2},
               {"specific_heat", 1.08, 1.2},  {"hot_specific_heat", 1.08, 1.2},
               {"merchant_angle", 1.04, 1.1}, {"friction", 1.2, 1.4},
               {"friction_factor", 1.2, 1.4}, {"friction_factor_elsewhere", 1.2, 1.4},
               {"hardness", 1.1, 1.15},       {NULL, 1.1, 1.3}};

#define COPIED                                                                                     \
    1.5 /* times as wide, in logarithms, for a property whose original was not opened              \
         */

Range90 property_range(const char *key, const Value *property) {
    const Value *stated = value_get(property, "range");
    if (stated) return (Range90){stated->items[0]->number, stated->items[1]->number};
    size_t row = 0;
    while (factors[row].key && strcmp(factors[row].key, key) != 0) row++;
    const char *basis = value_text_or(property, "basis", "estimate");
    double factor = strcmp(basis, "estimate") == 0 ? factors[row].estimated
                    : strcmp(basis, "copied") == 0 ? pow(factors[row].sourced, COPIED)
                                                   : factors[row].sourced;
    return (Range90){1 / factor, factor};
}

void property_scale(Value *value, double factor) {
    if (value->type == VALUE_NUMBER) value->number *= factor;
    for (int i = 0; value->type == VALUE_LIST && i < value->count; i++) {
        Value *row = value->items[i];
        (row->type == VALUE_LIST ? row->items[1] : value_get(row, "law")->items[0])->number *=
            factor;
    }
}

Value *properties_scaled(const Value *entry, const char *key, double factor) {
    Value *copy = value_copy(entry);
    g_autofree char *name = g_strndup(key, strcspn(key, "."));
    Value *value = value_get(value_get(copy, name), "value");
    property_scale(strchr(key, '.') ? value_get(value, strchr(key, '.') + 1) : value, factor);
    return copy;
}

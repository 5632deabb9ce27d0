#include "input/lookup.h"

#include <math.h>

#include "input/schema.h"

double case_number(const Case *spec, const char *path) {
    return schema_si(case_keys, spec->document, path);
}

double case_number_or(const Case *spec, const char *path, double fallback) {
    double number = case_number(spec, path);
    return isnan(number) ? fallback : number;
}

const char *case_text(const Case *spec, const char *path) {
    const Value *value = value_find(spec->document, path);
    return value ? value->text : NULL;
}

bool case_is(const Case *spec, const char *path, const char *text) {
    return g_strcmp0(case_text(spec, path), text) == 0;
}

bool case_truth(const Case *spec, const char *path) {
    const Value *value = value_find(spec->document, path);
    return value && value->number != 0;
}

void settle_key(Value *table, const char *key, double number) {
    if (!value_get(table, key) && !isnan(number))
        value_put(table, key, value_number(number, (Origin){0}));
}

bool case_require(const Case *spec, const char *const *keys, const char *instead, Error *error) {
    for (; *keys; keys++)
        if (!value_find(spec->document, *keys))
            return error_key(error, *keys, "%s is missing; give it, or %s", *keys, instead);
    return true;
}

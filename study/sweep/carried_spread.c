#include "study/sweep/carried_spread.h"

#include <string.h>

#include "input/case.h"
#include "input/document.h"
#include "input/spread.h"

/* What follows `key` in a name that is that key or begins with it; NULL for any other name. */
static const char *rest_after(const char *name, const char *key, char separator) {
    if (!g_str_has_prefix(name, key)) return NULL;
    const char *rest = name + strlen(key);
    return !*rest || *rest == separator ? rest : NULL;
}

static void move_stated(Value *document, const CarriedFactors *carried, Measured kind) {
    Value *table = value_get(document, "uncertainty");
    Origin origin = table->origin;
    Value *flat = document_flatten(table, NULL);
    bool stated = false;
    for (int i = flat->count; i-- > 0;) {
        if (!rest_after(flat->items[i]->key, measured_keys[kind], '.')) continue;
        g_autofree char *key = g_strdup(flat->items[i]->key);
        value_destroy(value_take(flat, key));
        stated = true;
    }
    if (!stated) {
        value_destroy(flat);
        return;
    }
    value_put(document, "uncertainty", flat);
    if (!value_find(document, carried_keys[kind]) || !(carried->deviation[kind] > 0)) return;
    g_autofree char *key = g_strconcat(carried_keys[kind], ".factor", NULL);
    double deviation = fabs(carried->exponent[kind]) * carried->deviation[kind];
    value_put(flat, key, value_number(exp(BAND_DEVIATIONS * deviation), origin));
}

/* Other fitted values may follow the measurement's samples, which are named after its key. */
static void rename_stream(Value *follows, const CarriedFactors *carried, Measured kind) {
    for (int i = follows ? follows->count : 0; i-- > 0;) {
        g_autofree char *old = g_strdup(follows->items[i]->key);
        const char *rest = rest_after(old, measured_keys[kind], ' ');
        if (!rest) continue;
        g_autofree char *name = g_strconcat(carried_keys[kind], rest, NULL);
        Value *shift = value_put(follows, name, value_take(follows, old));
        if (carried->exponent[kind] < 0) shift->number = -shift->number;
    }
}

static void move_fitted(Value *table, const CarriedFactors *carried, Measured kind) {
    Value *follows = value_get(table, "follows");
    rename_stream(follows, carried, kind);
    double value = value_number_or(table, "value", NAN), scale = carried->exponent[kind];
    if (strcmp(value_text_or(table, "key", ""), measured_keys[kind]) != 0 ||
        !(fabs(value - carried->measured[kind]) <= 1e-9 * value))
        return;
    double deviation = log(value_number_or(table, "factor", 1)) / BAND_DEVIATIONS;
    if (!value_get(table, "factor")) {
        g_autoptr(Value) absolute = value_take(table, "sd");
        deviation = absolute ? absolute->number : 0;
        scale /= value;
    }
    value_put(table, "key", value_text(carried_keys[kind], table->origin));
    value_put(table, "value", value_number(carried->factor[kind], table->origin));
    value_put(table, "factor",
              value_number(exp(BAND_DEVIATIONS * fabs(scale) * deviation), table->origin));
    for (int i = 0; follows && i < follows->count; i++) follows->items[i]->number *= scale;
}

void carried_spread_move(Value *document, const CarriedFactors *carried, Measured kind) {
    if (!value_get(document, "uncertainty")) return;
    move_stated(document, carried, kind);
    const Value *fitted = value_get(document, "fitted");
    for (int i = 0; fitted && value_find(document, carried_keys[kind]) && i < fitted->count; i++)
        move_fitted(fitted->items[i], carried, kind);
}

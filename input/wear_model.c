#include "input/wear_model.h"

#include <string.h>

const char *const wear_factor_names[] = {
    "scale", "chemical", "crater", "crater_in_substrate", "running_in", "deformation", NULL};

/* A key of [wear], in its table or as a dotted path. */
static bool gives_key(const Value *tree, const char *name) {
    const char *key = tree->key ? tree->key : "";
    bool gives = strcmp(key, "wear") == 0 && value_get(tree, name);
    /* "wear_constant" is a layer's own. */
    for (const char *joint = "._"; *joint; joint++) {
        g_autofree char *path = g_strdup_printf("wear%c%s", *joint, name);
        gives |= g_str_has_suffix(key, path);
    }
    for (int i = 0; i < tree->count; i++) gives |= gives_key(tree->items[i], name);
    return gives;
}

bool wear_gives_rates(const Value *tree) {
    return gives_key(tree, "constant") || gives_key(tree, "reference_life");
}

bool wear_gives_constants(const Value *tree) {
    return wear_gives_rates(tree) || gives_key(tree, "activation");
}

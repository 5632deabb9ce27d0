#include "input/resolved.h"

#include <string.h>

#include "base/toml.h"
#include "input/case.h"
#include "input/document.h"
#include "input/mechanics.h"
#include "input/schema.h"

/* So that a change to the tests still has its effect. */
static void drop_fitted_wear(Value *wear) {
    for (int i = wear ? wear->count : 0; i-- > 0;) {
        g_autofree char *key = g_strdup(wear->items[i]->key);
        if (g_strcmp0(wear->items[i]->origin.source, SOURCE_WEAR_TESTS) == 0)
            value_destroy(value_take(wear, key));
    }
}

/* A value that is written down counts as exact. */
static void drop_assumed(Value *document) {
    for (const char *const *key = assumed_keys; *key; key++) {
        const Value *value = value_find(document, *key);
        g_autofree char *table = g_strndup(*key, strcspn(*key, "."));
        if (value && !value->origin.source)
            value_destroy(value_take(value_get(document, table), strchr(*key, '.') + 1));
    }
}

char *resolved_text(const Value *document, Mechanics mechanics) {
    g_autoptr(Value) resolved = value_copy(document);
    Error unused; /* a study's base may be bad or incomplete where every run overrides it */
    if (schema_check(case_keys, resolved, &unused))
        schema_fill(case_keys, resolved, false, &unused);
    drop_fitted_wear(value_get(resolved, "wear"));
    const Value *coating = value_get(resolved, "coating");
    for (int i = 0; coating && i < coating->count; i++) drop_fitted_wear(coating->items[i]);
    if (value_get(resolved, "uncertainty")) drop_assumed(resolved);
    mechanics_state(resolved, mechanics);
    g_autofree char *body = toml_document(resolved);
    return g_strconcat(
        "# The case as insert-fem resolved it; running this file gives the same numbers.\n", body,
        NULL);
}

#include "study/sweep/idle_keys.h"

#include <string.h>

#include "input/schema.h"
#include "materials/library.h"

static bool is_named(const Value *document, const Value *name, const Value *table) {
    Material material;
    g_autofree char *text = !name                      ? NULL
                            : name->type == VALUE_TEXT ? g_strdup(name->text)
                                                       : g_strdup_printf("%g", name->number);
    return text && (!material_find(text, value_get(document, "materials"), USE_ANY, &material,
                                   &(Error){0}) ||
                    material.own == table);
}

static bool uses_material(const Value *document, const char *key) {
    g_autofree char *path =
        g_strndup(key, strlen("materials.") + strcspn(key + strlen("materials."), "."));
    const Value *table = value_find(document, path), *coating = value_get(document, "coating");
    bool used = !table || value_find(document, "insert.file"); /* whose solids may name it */
    for (const char *const *use =
             (const char *[]){"insert.material", "holder.material", "holder.shim_material",
                              "cut.workpiece", "insert.skin.material", "insert.tip.material", NULL};
         *use; use++)
        used |= is_named(document, value_find(document, *use), table);
    for (int j = 0; coating && j < coating->count; j++)
        for (const char *const *use =
                 (const char *[]){"material", "graded_to", "laminated_with", NULL};
             *use; use++)
            used |= is_named(document, value_get(coating->items[j], *use), table);
    return used;
}

static bool has_layer(const Value *document, const char *key) {
    const Value *coating = value_get(document, "coating");
    return g_ascii_strtoll(key + strlen("coating."), NULL, 10) <= (coating ? coating->count : 0);
}

/* A run that is refused will say so itself. */
static bool acts_on(const Plan *plan, int index, const char *key) {
    Error unused;
    g_autoptr(Value) document = plan_document(plan, index, &unused);
    if (!document || !schema_check(case_keys, document, &unused) ||
        !schema_fill(case_keys, document, false, &unused))
        return true;
    return g_str_has_prefix(key, "coating.") ? has_layer(document, key)
                                             : uses_material(document, key);
}

void idle_keys_warn(Plan *plan) {
    const Value *inputs = plan_input_keys(plan);
    for (int i = 0; i < inputs->count; i++) {
        const char *key = inputs->items[i]->key;
        bool of_layer = g_str_has_prefix(key, "coating."),
             acts = !of_layer && !g_str_has_prefix(key, "materials.");
        for (int index = 0; !acts && index < plan->count; index++) acts = acts_on(plan, index, key);
        if (!acts)
            warn(plan->warnings, WARNING_UNUSED, key,
                 "varying %s has no effect, because no run has that %s", key,
                 of_layer ? "layer" : "material");
    }
}

#include "study/fit/tested_tool.h"

#include "input/document.h"
#include "input/mechanics.h"
#include "study/sweep/measured_cut.h"

bool overrides_any(const Value *overrides, const char *prefix) {
    for (int i = 0; i < overrides->count; i++)
        if (g_str_has_prefix(overrides->items[i]->key, prefix)) return true;
    return false;
}

Value *tested_tool_of(const Plan *plan, int variant) {
    Value *tool = value_copy(plan->base);
    Error unused; /* the plan has tried these overrides, and the runs report the rest */
    document_override(tool, plan->variants->items[variant], &unused);
    measured_cut_carry_all(plan, variant, tool);
    if (plan->mechanics != MECHANICS_AUTO) mechanics_state(tool, plan->mechanics);
    return tool;
}

Run *tested_tool_run(const Value *tool, const Value *test, Imports *imports) {
    g_autoptr(Value) document = value_copy(tool);
    Error error;
    for (const char *const *name = (const char *[]){"speed", "feed", "depth", "hardness", NULL};
         *name; name++) {
        g_autofree char *key = g_strconcat("cut.", *name, NULL);
        if (value_get(test, *name) &&
            !value_set(document, key, value_copy(value_get(test, *name)), &error))
            return run_failed(&error);
    }
    return run_create(g_steal_pointer(&document), imports);
}

bool tested_tool_blame(int index, Error *error) {
    error_append(error, " (in wear.tests.%d)", index + 1);
    return false;
}

/* Such a life is one to the case's limits. */
static bool tests_a_life(const Value *tool) {
    const Value *tests = value_find(tool, "wear.tests");
    for (int i = 0; tests && i < tests->count; i++)
        if (value_get(tests->items[i], "life") && !value_get(tests->items[i], "flank_wear"))
            return true;
    return false;
}

void tested_tool_warn_of_settings(const Value *tool, Warnings *warnings) {
    static const char *const harmless[] = {"cut.speed",   "cut.feed", "cut.depth", "cut.mechanics",
                                           "wear",        "mesh",     "output",    "stress",
                                           "uncertainty", "optimize", "contour",   "time",
                                           "probes",      "process",  "title",     NULL};
    if (document_is_setting(value_find(tool, "wear.tests"))) return;
    g_autoptr(Value) settings = document_settings(tool);
    for (int i = 0; i < settings->count; i++) {
        const Value *entry = settings->items[i];
        bool set = true;
        for (const char *const *name = harmless; *name; name++)
            set &= !g_str_has_prefix(entry->key, *name);
        if (set || (g_str_equal(entry->key, "wear.flank_limit") && tests_a_life(tool)))
            warn(warnings, WARNING_UNFAIR, "wear.tests",
                 "wear.tests are taken as made with %s as it is set, so that does not change the "
                 "tested life; use [variants] or [sweep], or give the tests' constants in their "
                 "place",
                 entry->key);
    }
}

void tested_tool_put(Value *overrides, const char *key, Value *value) {
    value->origin = (Origin){SOURCE_WEAR_TESTS, 0};
    value_put(overrides, key, value);
}

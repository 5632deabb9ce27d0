#include "study/fit/wear_tests.h"

#include <string.h>

#include "input/document.h"
#include "input/mechanics.h"
#include "input/schema.h"
#include "simulation/simulate.h"
#include "study/fit/wear_fit.h"
#include "study/sweep/measured_cut.h"

static void test_clear(void *test) {
    run_destroy(((WearTest *)test)->run);
}

static Run *create_run(const Value *tool, const Value *test, Imports *imports) {
    g_autoptr(Value) document = value_copy(tool);
    Error error;
    for (const char *const *name = (const char *[]){"speed", "feed", "depth", NULL}; *name;
         name++) {
        g_autofree char *key = g_strconcat("cut.", *name, NULL);
        if (value_get(test, *name) &&
            !value_set(document, key, value_copy(value_get(test, *name)), &error))
            return run_failed(&error);
    }
    return run_create(g_steal_pointer(&document), imports);
}

static bool blame_test(const Run *run, guint index, Error *error) {
    *error = run->error;
    error_append(error, " (in wear.tests.%u)", index + 1);
    return false;
}

/* All on one mesh, so that their fields stay valid together. */
static bool solve_tests(SystemCache *cache, const Value *tool, GArray *tests, Error *error) {
    const Value *tables = value_find(tool, "wear.tests");
    g_auto(CellSizes) sizes = cell_sizes_create();
    sizes.wanted = (Wanted){.wear = true};
    sizes.usage.solves = 0;
    for (guint i = 0; i < (guint)tables->count; i++) {
        const Value *table = tables->items[i];
        double life = value_number_or(table, "life", NAN);
        WearTest test = {create_run(tool, table, cache->imports), life * MINUTE,
                         value_number_or(table, "time", life) * MINUTE,
                         value_number_or(table, "crater_depth", NAN) * MICRON, table};
        g_array_append_val(tests, test);
        if (!test.run->ok) return blame_test(test.run, i, error);
        cell_sizes_add(&sizes, test.run->spec, &test.run->cut_model);
        sizes.usage.solves += expected_solves(test.run->spec, &test.run->cut_model, sizes.wanted);
    }
    for (guint i = 0; i < tests->len; i++) {
        Run *run = g_array_index(tests, WearTest, i).run;
        simulate(cache, &sizes, sizes.wanted, &run, 1);
        if (run->ok && !run->solution->valid)
            run->ok = error_at(&run->error, tables->items[i],
                               "the model melts the work in this cut, so it cannot set the wear");
        if (!run->ok) return blame_test(run, i, error);
    }
    return true;
}

static bool overrides_any(const Value *overrides, const char *prefix) {
    for (int i = 0; i < overrides->count; i++)
        if (g_str_has_prefix(overrides->items[i]->key, prefix)) return true;
    return false;
}

/* The tool that was tested for a variant, with that variant's [wear]; NULL if it has no tests. */
static Value *tested_tool(const Plan *plan, int variant) {
    const Value *own = plan->variants->items[variant];
    g_autoptr(Value) tool = value_copy(plan->base), whole = value_copy(plan->base);
    Error unused; /* the plan has tried these overrides, and the runs report the rest */
    document_override(whole, own, &unused);
    const Value *tests = value_find(whole, "wear.tests");
    if (!tests || !tests->count) return NULL;
    int tested = overrides_any(own, "wear.tests") ? variant : 0;
    document_override(tool, plan->variants->items[tested], &unused);
    measured_cut_carry_all(plan, tested, tool);
    value_put(tool, "wear", value_take(whole, "wear"));
    if (plan->mechanics != MECHANICS_AUTO) mechanics_state(tool, plan->mechanics);
    return g_steal_pointer(&tool);
}

/* A loop that sets a coating would otherwise find the tested life for each, without a word. */
static void warn_of_settings(const Value *tool, Warnings *warnings) {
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
        if (set)
            warn(warnings, WARNING_UNFAIR, "wear.tests",
                 "wear.tests are taken as made with %s as it is set, so that does not change the "
                 "tested "
                 "life; use [variants] or [sweep], or give the tests' constants in their place",
                 entry->key);
    }
}

static bool gives_constants(const Value *tree) {
    const char *key = tree->key ? tree->key : "";
    bool gives = g_str_has_suffix(key, "wear_constant") ||
                 g_str_has_suffix(key, "reference_life") || strcmp(key, "wear.constant") == 0 ||
                 (strcmp(key, "wear") == 0 && value_get(tree, "constant"));
    for (int i = 0; i < tree->count; i++) gives |= gives_constants(tree->items[i]);
    return gives;
}

static Value *find_constants(SystemCache *cache, Value *tool, bool has_constants,
                             Warnings *warnings, Error *error) {
    g_autoptr(Value) constants = value_create(VALUE_TABLE, (Origin){0});
    g_autoptr(GArray) tests = g_array_new(FALSE, FALSE, sizeof(WearTest));
    g_array_set_clear_func(tests, test_clear);
    warn_of_settings(tool, warnings);
    if (!schema_check(case_keys, tool, error) || !solve_tests(cache, tool, tests, error) ||
        !wear_fit(tests, has_constants, constants, warnings, error))
        return NULL;
    return g_steal_pointer(&constants);
}

bool wear_tests_apply(SystemCache *cache, Plan *plan, Error *error) {
    const Value *inputs = plan_input_keys(plan);
    g_autoptr(GPtrArray) tools = g_ptr_array_new_with_free_func((GDestroyNotify)value_destroy),
                         found = g_ptr_array_new_with_free_func((GDestroyNotify)value_destroy);
    bool has_constants =
        gives_constants(plan->base) || gives_constants(plan->variants) || gives_constants(inputs);
    for (int v = 0; v < plan->variants->count; v++) g_ptr_array_add(tools, tested_tool(plan, v));
    for (int v = 0; v < plan->variants->count; v++) {
        Value *tool = tools->pdata[v], *constants = NULL;
        if (tool &&
            (overrides_any(inputs, "wear.tests") || overrides_any(inputs, "wear.activation")))
            return error_key(
                error, "sweep",
                "wear.tests set their constants once, so their keys and wear.activation "
                "are varied by [variants], and not by a sweep");
        if (tool && v > 0 && tools->pdata[0] && value_equal(tool, tools->pdata[0]))
            constants = value_copy(found->pdata[0]);
        else if (tool) {
            g_autoptr(Value) copy = value_copy(tool);
            if (!(constants = find_constants(cache, copy, has_constants, plan->warnings, error)))
                return false;
        }
        g_ptr_array_add(found, constants);
        for (int i = 0; constants && i < constants->count; i++)
            value_put(plan->variants->items[v], constants->items[i]->key,
                      value_copy(constants->items[i]));
    }
    return true;
}

#include "study/fit/wear_tests.h"

#include <string.h>

#include "input/document.h"
#include "input/mechanics.h"
#include "input/schema.h"
#include "simulation/steady_run.h"
#include "study/fit/wear_fit.h"

static void test_clear(void *test) {
    run_destroy(((WearTest *)test)->run);
}

static Run *create_run(const Value *tool, const Value *test, Imports *imports) {
    g_autoptr(Value) document = value_copy(tool);
    Error error;
    for (const char *const *table = (const char *[]){"stress", "time", "contour", "optimize", NULL};
         *table; table++)
        value_destroy(value_take(document, *table));
    if (value_get(document, "mesh"))
        value_destroy(value_take(value_get(document, "mesh"), "tolerance"));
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
    size_t length = strlen(error->message);
    g_snprintf(error->message + length, sizeof error->message - length, " (in wear.tests.%u)",
               index + 1);
    return false;
}

/* All on one mesh, so that their fields stay valid together. */
static bool solve_tests(SystemCache *cache, const Value *tool, GArray *tests, Error *error) {
    const Value *tables = value_find(tool, "wear.tests");
    g_auto(CellSizes) sizes = cell_sizes_create();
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
        sizes.usage.solves += expected_solves(test.run->spec, &test.run->cut_model);
    }
    for (guint i = 0; i < tests->len; i++) {
        Run *run = g_array_index(tests, WearTest, i).run;
        runs_solve(cache, &sizes, &run, 1);
        if (run->ok && run->invalid)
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
    document_override(tool, overrides_any(own, "wear.tests") ? own : plan->variants->items[0],
                      &unused);
    value_put(tool, "wear", value_take(whole, "wear"));
    if (plan->mechanics != MECHANICS_AUTO) mechanics_state(tool, plan->mechanics);
    return g_steal_pointer(&tool);
}

static Value *find_constants(SystemCache *cache, Value *tool, Warnings *warnings, Error *error) {
    g_autoptr(Value) constants = value_create(VALUE_TABLE, (Origin){0});
    g_autoptr(GArray) tests = g_array_new(FALSE, FALSE, sizeof(WearTest));
    g_array_set_clear_func(tests, test_clear);
    if (!schema_check(case_keys, tool, error) || !solve_tests(cache, tool, tests, error) ||
        !wear_fit(tests, constants, warnings, error))
        return NULL;
    const Case *spec = g_array_index(tests, WearTest, 0).run->spec;
    for (const char *const *key = mechanics_regime_keys; *key; key++)
        if (tests->len > 1 ||
            (value_find(tool, *key) &&
             value_find(tool, *key)->number != value_find(spec->document, *key)->number))
            mechanics_warn_of_held(tool, "wear.tests", warnings);
    return g_steal_pointer(&constants);
}

bool wear_tests_apply(SystemCache *cache, Plan *plan, Error *error) {
    const Value *inputs = plan->conditions ? g_array_index(plan->conditions, Condition, 0).inputs
                                           : plan->sweep.columns;
    g_autoptr(GPtrArray) tools = g_ptr_array_new_with_free_func((GDestroyNotify)value_destroy),
                         found = g_ptr_array_new_with_free_func((GDestroyNotify)value_destroy);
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
            if (!(constants = find_constants(cache, copy, plan->warnings, error))) return false;
        }
        g_ptr_array_add(found, constants);
        for (int i = 0; constants && i < constants->count; i++)
            value_put(plan->variants->items[v], constants->items[i]->key,
                      value_copy(constants->items[i]));
    }
    return true;
}

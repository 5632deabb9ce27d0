#include "study/fit/wear_tests.h"

#include <string.h>

#include "cutting/wear.h"
#include "input/document.h"
#include "input/mechanics.h"
#include "input/schema.h"
#include "simulation/steady_run.h"
#include "simulation/wear_run.h"

#define LEAST_ACTIVATION 100.0 /* K; the range of wear.activation */
#define MOST_ACTIVATION 1e5
#define POOR_FIT 2 /* as a factor; about the scatter of repeated lives */

/* One solved test. What was not measured is NAN. */
typedef struct {
    Run *run;
    double life, time, depth; /* s, s, m */
    const Value *table;
} Test;

static void test_clear(void *test) {
    run_destroy(((Test *)test)->run);
}

static Run *create_run(const Value *tool, const Value *test, Imports *imports) {
    g_autoptr(Value) document = value_copy(tool);
    Error error;
    for (const char *const *table = (const char *[]){"stress", "time", "contour", "optimize", NULL};
         *table; table++)
        value_destroy(value_take(document, *table));
    if (value_get(document, "mesh")) value_destroy(value_take(value_get(document, "mesh"), "tolerance"));
    for (const char *const *name = (const char *[]){"speed", "feed", "depth", NULL}; *name; name++) {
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
    g_snprintf(error->message + length, sizeof error->message - length, " (in wear.tests.%u)", index + 1);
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
        Test test = {create_run(tool, table, cache->imports), life * MINUTE,
                     value_number_or(table, "time", life) * MINUTE,
                     value_number_or(table, "crater_depth", NAN) * MICRON, table};
        g_array_append_val(tests, test);
        if (!test.run->ok) return blame_test(test.run, i, error);
        cell_sizes_add(&sizes, test.run->spec, &test.run->cut_model);
        sizes.usage.solves += expected_solves(test.run->spec, &test.run->cut_model);
    }
    for (guint i = 0; i < tests->len; i++) {
        Run *run = g_array_index(tests, Test, i).run;
        runs_solve(cache, &sizes, &run, 1);
        if (run->ok && run->invalid)
            run->ok = error_at(&run->error, tables->items[i],
                               "the model melts the work in this cut, so it cannot set the wear");
        if (!run->ok) return blame_test(run, i, error);
    }
    return true;
}

/* The logarithm is that of the reference life, but for the activation's part. */
static GArray *list_lives(const GArray *tests) {
    GArray *points = g_array_new(FALSE, FALSE, sizeof(WearPoint));
    for (guint i = 0; i < tests->len; i++) {
        const Test *test = &g_array_index(tests, Test, i);
        double mean = ZERO_CELSIUS + temperatures_zone(&test->run->temperatures, ZONE_RAKE_CONTACT)->mean;
        WearPoint point = {mean, log(test->life / wear_relative_life(test->run->spec->cut.speed, mean, 0))};
        if (!isnan(test->life)) g_array_append_val(points, point);
    }
    return points;
}

/* The logarithm is that of 1 over Usui's constant, likewise. A crater that lies wholly in layers with
 * constants of their own says nothing. NULL for one that they alone would outlast. */
static GArray *list_craters(const GArray *tests, double activation, Error *error) {
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(WearPoint));
    for (guint i = 0; i < tests->len; i++) {
        const Test *test = &g_array_index(tests, Test, i);
        if (isnan(test->depth)) continue;
        g_autoptr(GArray) craters = craters_find((Rubbed[]){wear_rubbed(test->run)}, activation, NULL);
        if (!craters->len) continue;
        const Crater *crater = &g_array_index(craters, Crater, 0);
        Digging digging = crater_digging(test->run->spec, crater, test->depth);
        if (digging.unknown == 0) continue;
        if (digging.time >= test->time) {
            (void)error_at(error, test->table,
                           "by their wear_constant the layers alone last %.3g min in this test, so "
                           "no crater of %g um forms in %g min",
                           digging.time / MINUTE, test->depth / MICRON, test->time / MINUTE);
            return NULL;
        }
        WearPoint point = {crater->temperature, log(crater->pressure * crater->speed *
                                                    (test->time - digging.time) / digging.unknown)};
        g_array_append_val(points, point);
    }
    return g_steal_pointer(&points);
}

static double slope_of(const GArray *points) {
    return points ? wear_fit_activation((WearPoint *)(void *)points->data, (int)points->len) : NAN;
}

static bool is_plausible(double activation) {
    return activation >= LEAST_ACTIVATION && activation <= MOST_ACTIVATION;
}

/* A constant that the case gives holds for one activation only, so that is then left alone. NAN if
 * it is not fitted. */
static double fit_activation(const GArray *tests, const GArray *lives, Warnings *warnings) {
    const Case *spec = g_array_index(tests, Test, 0).run->spec;
    bool held = value_find(spec->document, "wear.activation") || !isnan(spec->wear.constant) ||
                !isnan(spec->wear.reference_life);
    for (int j = 0; j < spec->layer_count; j++) held |= !isnan(spec->solids[FIRST_LAYER + j].wear_constant);
    if (held) return NAN;

    double found = slope_of(lives), guess = USUI_ACTIVATION;
    /* The crater moves a little with the activation. */
    for (int pass = isnan(found) ? 0 : 4; pass < 4 && is_plausible(guess); pass++) {
        Error unused;
        g_autoptr(GArray) craters = list_craters(tests, guess, &unused);
        found = guess = slope_of(craters);
    }
    if (is_plausible(found)) return found;
    if (!isnan(found))
        warn(warnings, WARNING_WEAK_FIT, "wear.tests",
             "the tests give an activation of %.0f K, which heat cannot explain, so Usui's is kept; "
             "a law from `insert-fem fit` may suit them better",
             found);
    return NAN;
}

static void put_derived(Value *constants, const char *key, Value *value) {
    value->origin = (Origin){SOURCE_WEAR_TESTS, 0};
    value_put(constants, key, value);
}

static bool fit(const GArray *tests, Value *constants, Warnings *warnings, Error *error) {
    const Run *first = g_array_index(tests, Test, 0).run;
    const WearSettings *given = &first->spec->wear;
    g_autoptr(GArray) lives = list_lives(tests);
    double activation = fit_activation(tests, lives, warnings), miss = 1;
    if (isnan(activation)) activation = given->activation;
    else put_derived(constants, "wear.activation", value_number(activation, (Origin){0}));
    g_autoptr(GArray) craters = list_craters(tests, activation, error);
    if (!craters) return false;

    bool sets_life = lives->len && isnan(given->reference_life),
         sets_rate = craters->len && isnan(given->constant);
    if (sets_life) {
        double line = wear_fit_constant((WearPoint *)(void *)lives->data, (int)lives->len, activation, &miss);
        double life = exp(line) * wear_relative_life(1, INFINITY, 0) / wear_relative_life(1, INFINITY, activation);
        put_derived(constants, "wear.reference_life", value_number(life / MINUTE, (Origin){0}));
    }
    if (sets_rate) {
        double line = wear_fit_constant((WearPoint *)(void *)craters->data, (int)craters->len, activation, &miss);
        put_derived(constants, "wear.constant", value_number(exp(-line) * MPA, (Origin){0}));
    }

    g_autofree char *pair = crater_pair(first->spec, &first->cut_model);
    if (!sets_life && !sets_rate)
        warn(warnings, WARNING_UNUSED, "wear.tests",
             "wear.tests are not used, since the case gives every constant that they would set");
    else if (!given->tested_on) put_derived(constants, "wear.tested_on", value_text(pair, (Origin){0}));
    if (miss > POOR_FIT)
        warn_measured(warnings, WARNING_WEAK_FIT, "wear.tests", miss,
                      "the law of wear misses one of its tests by a factor of %.2g; within their "
                      "range, a law from `insert-fem fit` will be nearer",
                      miss);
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
    document_override(tool, overrides_any(own, "wear.tests") ? own : plan->variants->items[0], &unused);
    value_put(tool, "wear", value_take(whole, "wear"));
    if (plan->mechanics != MECHANICS_AUTO) mechanics_state(tool, plan->mechanics);
    return g_steal_pointer(&tool);
}

static Value *find_constants(SystemCache *cache, Value *tool, Warnings *warnings, Error *error) {
    g_autoptr(Value) constants = value_create(VALUE_TABLE, (Origin){0});
    g_autoptr(GArray) tests = g_array_new(FALSE, FALSE, sizeof(Test));
    g_array_set_clear_func(tests, test_clear);
    if (!schema_check(case_keys, tool, error) || !solve_tests(cache, tool, tests, error) ||
        !fit(tests, constants, warnings, error))
        return NULL;
    const Case *spec = g_array_index(tests, Test, 0).run->spec;
    for (const char *const *key = mechanics_regime_keys; *key; key++)
        if (tests->len > 1 || (value_find(tool, *key) && value_find(tool, *key)->number !=
                                                             value_find(spec->document, *key)->number))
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
        if (tool && (overrides_any(inputs, "wear.tests") || overrides_any(inputs, "wear.activation")))
            return error_key(error, "sweep",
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
            value_put(plan->variants->items[v], constants->items[i]->key, value_copy(constants->items[i]));
    }
    return true;
}

#include "study/fit/life_tests.h"

#include <string.h>

#include "base/text.h"
#include "input/schema.h"
#include "simulation/life_run.h"
#include "simulation/simulate.h"
#include "study/fit/life_advice.h"
#include "study/fit/tested_tool.h"

enum { MOST_CUTS = 200 };

/* A variant, as a tool that may have been tested. */
typedef struct {
    Value *document;
    Value *tests; /* those of its own tool */
    char *pair;   /* what rubs on what; NULL if its case is bad */
    char *work;
    /* Once its tests are fitted: */
    Value *factors;
    double slowest, fastest; /* m/s, of all tests on its work */
} VariantTool;

typedef struct {
    SystemCache *cache;
    Plan *plan;
    const bool *evolves;
    VariantTool *tools; /* for each variant */
} VariantTools;

static bool find_variant(const VariantTools *all, const Value *test, int *variant, Error *error) {
    const Value *name = value_get(test, "variant"), *variants = all->plan->variants;
    if (!name) return true;
    Nearest nearest = {.word = name->text, .best = "", .distance = G_MAXINT};
    for (int loosely = 0; loosely < 2; loosely++)
        for (*variant = 0; *variant < variants->count; ++*variant) {
            const char *known = variants->items[*variant]->key;
            if (loosely ? text_same_name(known, name->text) : strcmp(known, name->text) == 0)
                return true;
            nearest_offer(&nearest, known);
        }
    return error_at(error, name, "the case has no variant \"%s\" for this test%s%s", name->text,
                    *nearest.best ? "; the nearest is " : "", nearest.best);
}

/* The case's tests are the first variant's, and those that a variant gives are its own, unless they
 * name another. */
static bool share_out_tests(const VariantTools *all, Error *error) {
    bool shared = false;
    for (int v = 0; v < all->plan->variants->count; v++) {
        bool own = overrides_any(all->plan->variants->items[v], "wear.tests");
        Value *document = all->tools[v].document;
        if (!all->evolves[v] || (shared && !own) || !value_find(document, "wear.tests")) continue;
        shared |= !own;
        if (!schema_check(case_keys, document, error)) return false;
        const Value *tests = value_find(document, "wear.tests");
        for (int i = 0; i < tests->count; i++) {
            int tool = own || !all->evolves[0] ? v : 0;
            if (!find_variant(all, tests->items[i], &tool, error)) return false;
            if (all->evolves[tool])
                value_append(all->tools[tool].tests, value_copy(tests->items[i]));
        }
    }
    return true;
}

static bool name_pair(const VariantTools *all, VariantTool *tool, Error *error) {
    const Value *test = tool->tests->count ? tool->tests->items[0] : NULL;
    g_autoptr(Run) run = tested_tool_run(tool->document, test, all->cache->imports);
    if (!run_succeeded(run, error)) return !test || tested_tool_blame(0, error);
    tool->pair = life_pair(run->spec);
    tool->work = g_strdup(run->spec->cut.workpiece.name);
    return true;
}

static bool is_same_cut(const Value *first, const Value *second) {
    for (const char *const *key = (const char *[]){"speed", "feed", "depth", "hardness", NULL};
         *key; key++)
        if (value_number_or(first, *key, 0) != value_number_or(second, *key, 0)) return false;
    return true;
}

static void add_readings(const Value *test, GArray *readings) {
    double life = value_number_or(test, "life", NAN), time = value_number_or(test, "time", life);
    WearReading all[] = {
        {READING_LIFE, life * MINUTE, 0},
        {READING_FLANK, time * MINUTE, value_number_or(test, "flank_wear", NAN) * MM},
        {READING_CRATER, time * MINUTE, value_number_or(test, "crater_depth", NAN) * MICRON}};
    /* A life with its flank wear was tested to that limit, and not to the case's. */
    if (!value_get(test, "time") && value_get(test, "flank_wear")) all[READING_LIFE].time = NAN;
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        if (!isnan(all[i].time + all[i].wear)) g_array_append_val(readings, all[i]);
}

static void cut_clear(void *item) {
    TestedCut *cut = item;
    life_destroy(cut->life);
    g_array_unref(cut->readings);
}

/* The edge was seen to last, so its loads are found as if it never deformed. */
static Value *document_to_solve(const VariantTool *tool) {
    Value *document = value_copy(tool->document), *wear = value_get(document, "wear");
    Value *factors = value_put(wear, "factors", value_create(VALUE_LIST, (Origin){0})),
          *lasting = value_append(factors, value_create(VALUE_TABLE, (Origin){0}));
    value_put(lasting, "name", value_text(wear_factor_names[FACTOR_DEFORMATION], (Origin){0}));
    value_put(lasting, "value", value_number(1e20, (Origin){0}));
    value_destroy(value_take(wear, "tests"));
    return document;
}

/* On the mesh that this cut would have as a case of its own. */
static Life *solve_life(SystemCache *cache, const Value *document, const Value *test,
                        Error *error) {
    g_autoptr(Run) run = tested_tool_run(document, test, cache->imports);
    if (!run_succeeded(run, error)) return NULL;
    g_auto(CellSizes) sizes = cell_sizes_create();
    sizes.wanted = (Wanted){.life = true};
    sizes.usage.solves = expected_solves(run->spec, &run->cut_model, sizes.wanted);
    cell_sizes_add(&sizes, run->spec, &run->cut_model);
    simulate(cache, &sizes, sizes.wanted, &run, 1);
    return run_succeeded(run, error) ? g_steal_pointer(&run->solution->life) : NULL;
}

static bool solve_cuts(const VariantTools *all, int variant, GArray *cuts, Error *error) {
    const Value *tests = all->tools[variant].tests;
    g_autoptr(Value) document = document_to_solve(&all->tools[variant]);
    g_autofree bool *taken = g_new0(bool, tests->count + 1);
    for (int i = 0; i < tests->count; i++) {
        if (taken[i]) continue;
        if (cuts->len == MOST_CUTS)
            return error_at(error, tests->items[i],
                            "the tests of wear have more than the limit of %d cuts", MOST_CUTS);
        Life *life = solve_life(all->cache, document, tests->items[i], error);
        if (!life) return tested_tool_blame(i, error);
        TestedCut cut = {variant, life, g_array_new(FALSE, FALSE, sizeof(WearReading))};
        for (int j = i; j < tests->count; j++) {
            if (!is_same_cut(tests->items[i], tests->items[j])) continue;
            taken[j] = true;
            add_readings(tests->items[j], cut.readings);
        }
        g_array_append_val(cuts, cut);
    }
    return true;
}

static bool was_tested_on(const VariantTool *tool, const char *work) {
    return tool->tests->count && g_strcmp0(tool->work, work) == 0;
}

/* Once more if the first fit changes how the edges wear, and so their loads. */
static LifeFit *fit_cuts(SystemCache *cache, const TestedCut *cuts, int count, Error *error) {
    g_autoptr(LifeFit) fit = life_fit_create(cuts, count, error);
    if (!fit || !life_fit_changes_course(fit)) return g_steal_pointer(&fit);
    for (const TestedCut *cut = cuts; cut < cuts + count; cut++) {
        life_fit_apply(fit, cut->life->model);
        if (!life_run_again(cache, cut->life, error)) return NULL;
    }
    return life_fit_create(cuts, count, error);
}

static void note_speeds(const GArray *cuts, VariantTool *tool) {
    tool->slowest = INFINITY;
    for (guint i = 0; i < cuts->len; i++) {
        double speed = g_array_index(cuts, TestedCut, i).life->spec->cut.speed;
        tool->slowest = fmin(tool->slowest, speed);
        tool->fastest = fmax(tool->fastest, speed);
    }
}

static bool fit_work(const VariantTools *all, const char *work, Error *error) {
    int count = all->plan->variants->count;
    g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(TestedCut));
    g_array_set_clear_func(cuts, cut_clear);
    for (int v = 0; v < count; v++)
        if (was_tested_on(&all->tools[v], work) && !solve_cuts(all, v, cuts, error)) return false;
    const TestedCut *first = &g_array_index(cuts, TestedCut, 0);
    g_autoptr(LifeFit) fit = fit_cuts(all->cache, first, (int)cuts->len, error);
    if (!fit) return false;
    double miss = 1;
    for (int v = 0; v < count; v++) {
        if (!was_tested_on(&all->tools[v], work)) continue;
        all->tools[v].factors = life_fit_factors(fit, v, &miss);
        note_speeds(cuts, &all->tools[v]);
    }
    life_advice_give(first, (int)cuts->len, miss, all->plan->warnings);
    return true;
}

/* Itself, or else one of the same materials, one on the same work, or any. NULL if there is none.
 */
static const VariantTool *nearest_tested(const VariantTools *all, const VariantTool *tool) {
    const VariantTool *nearest = NULL;
    int best = 0;
    for (const VariantTool *other = all->tools; other < all->tools + all->plan->variants->count;
         other++) {
        int likeness = 1 + (other == tool) + (g_strcmp0(other->pair, tool->pair) == 0) +
                       (g_strcmp0(other->work, tool->work) == 0);
        if (!other->factors || likeness <= best) continue;
        nearest = other;
        best = likeness;
    }
    return nearest;
}

static void give_factors(const VariantTools *all, int variant) {
    const VariantTool *tool = &all->tools[variant], *tested = nearest_tested(all, tool);
    Value *overrides = all->plan->variants->items[variant];
    if (!all->evolves[variant] || !tested) return;
    if (value_find(tool->document, "wear.factors")) {
        warn(all->plan->warnings, WARNING_UNUSED, "wear.tests",
             "wear.tests are not used where the case gives wear.factors");
        return;
    }
    tested_tool_put(overrides, "wear.factors", value_copy(tested->factors));
    tested_tool_put(overrides, "wear.tested_on", value_text(tested->pair, (Origin){0}));
    tested_tool_put(overrides, "wear.slowest_test",
                    value_number(tested->slowest * MINUTE, (Origin){0}));
    tested_tool_put(overrides, "wear.fastest_test",
                    value_number(tested->fastest * MINUTE, (Origin){0}));
    if (all->plan->variants->count == 1) return;
    value_destroy(value_take(overrides, "wear.tests"));
    tested_tool_put(overrides, "wear.tests", value_copy(tool->tests));
}

static bool fit_all(const VariantTools *all, Error *error) {
    int count = all->plan->variants->count, tests = 0;
    if (!share_out_tests(all, error)) return false;
    for (int v = 0; v < count; v++) tests += all->tools[v].tests->count;
    for (int v = 0; tests && v < count; v++)
        if (all->evolves[v] && !name_pair(all, &all->tools[v], error)) return false;
    for (VariantTool *tool = all->tools; tool < all->tools + count; tool++) {
        if (!tool->tests->count || tool->factors) continue;
        tested_tool_warn_of_settings(tool->document, all->plan->warnings);
        if (!fit_work(all, tool->work, error)) return false;
    }
    for (int v = 0; v < count; v++) give_factors(all, v);
    return true;
}

bool life_tests_apply(SystemCache *cache, Plan *plan, const bool *evolves, Error *error) {
    int count = plan->variants->count;
    g_autofree VariantTool *tools = g_new0(VariantTool, count);
    for (int v = 0; v < count; v++)
        tools[v] =
            (VariantTool){tested_tool_of(plan, v), .tests = value_create(VALUE_LIST, (Origin){0})};
    bool ok = fit_all(&(VariantTools){cache, plan, evolves, tools}, error);
    for (VariantTool *tool = tools; tool < tools + count; tool++) {
        value_destroy(tool->document);
        value_destroy(tool->tests);
        value_destroy(tool->factors);
        g_free(tool->pair);
        g_free(tool->work);
    }
    return ok;
}

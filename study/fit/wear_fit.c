#include "study/fit/wear_fit.h"

#include "cutting/wear.h"
#include "study/fit/tested_tool.h"

#define LEAST_ACTIVATION 100.0 /* K; the range of wear.activation */
#define MOST_ACTIVATION 1e5
#define POOR_FIT 2 /* as a factor; about the scatter of repeated lives */

/* Each logarithm is of the path that the edge cut in its life. */
static GArray *list_lives(const GArray *tests) {
    GArray *points = g_array_new(FALSE, FALSE, sizeof(WearPoint));
    for (guint i = 0; i < tests->len; i++) {
        const WearTest *test = &g_array_index(tests, WearTest, i);
        double mean =
            ZERO_CELSIUS + tool_state_zone(&test->run->solution->steady, ZONE_RAKE_CONTACT)->mean;
        WearPoint point = {mean, log(test->life * test->run->spec->cut.speed)};
        if (!isnan(test->life)) g_array_append_val(points, point);
    }
    return points;
}

/* Its logarithm is of the rubbing that wore a unit of depth. Of several zones, the crater that was
 * measured is the one that needs the least constant. One that lies wholly in layers with constants
 * of their own says nothing, and has no temperature. Fails if those layers alone outlast the test.
 */
static bool read_crater(const WearTest *test, double activation, WearPoint *best, Error *error) {
    g_autoptr(GArray) craters =
        craters_find((SolvedContact[]){run_solved_contact(test->run)}, activation, NULL);
    double least = INFINITY, outlasts = 0;
    for (guint i = 0; i < craters->len; i++) {
        const Crater *crater = &g_array_index(craters, Crater, i);
        WearThrough through = crater_wear_through(test->run->spec, crater, test->depth);
        if (through.unknown == 0) continue;
        double left = test->time - through.time,
               constant = through.unknown / (crater->intensity * left);
        if (left <= 0 && outlasts == 0) outlasts = through.time;
        if (left <= 0 || constant >= least) continue;
        least = constant;
        *best = (WearPoint){crater->temperature,
                            log(crater->pressure * crater->speed * left / through.unknown)};
    }
    return isfinite(least) || outlasts == 0 ||
           error_at(error, test->table,
                    "by their wear_constant the layers alone last %.3g min in this test, so no "
                    "crater of %g um forms in %g min",
                    outlasts / MINUTE, test->depth / MICRON, test->time / MINUTE);
}

static GArray *list_craters(const GArray *tests, double activation, Error *error) {
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(WearPoint));
    for (guint i = 0; i < tests->len; i++) {
        const WearTest *test = &g_array_index(tests, WearTest, i);
        WearPoint point = {0};
        if (!isnan(test->depth) && !read_crater(test, activation, &point, error)) return NULL;
        if (point.temperature > 0) g_array_append_val(points, point);
    }
    return g_steal_pointer(&points);
}

static double slope_of(const GArray *points) {
    return points ? wear_fit_activation((WearPoint *)(void *)points->data, (int)points->len) : NAN;
}

static bool is_plausible(double activation) {
    return activation >= LEAST_ACTIVATION && activation <= MOST_ACTIVATION;
}

/* NAN if it is not fitted. */
static double fit_activation(const GArray *tests, const GArray *lives, bool has_constants,
                             Warnings *warnings) {
    const Case *spec = g_array_index(tests, WearTest, 0).run->spec;
    if (value_find(spec->document, "wear.activation")) return NAN;
    if (has_constants && tests->len > 1)
        warn(
            warnings, WARNING_UNUSED, "wear.activation",
            "the tests do not set wear.activation, since the case's constants of wear hold for one "
            "value of it; give that value");
    if (has_constants) return NAN;

    double found = slope_of(lives), guess = USUI_ACTIVATION;
    /* The crater moves a little with the activation. */
    for (int pass = isnan(found) ? 0 : 4; pass < 4 && is_plausible(guess); pass++) {
        Error unused;
        g_autoptr(GArray) craters = list_craters(tests, guess, &unused);
        found = guess = slope_of(craters);
    }
    if (is_plausible(found)) return found;
    if (isnan(found) && tests->len > 1)
        warn(warnings, WARNING_WEAK_FIT, "wear.tests",
             "the tests do not set wear.activation, which needs two of one kind whose contacts "
             "differ by 20 K or more");
    if (!isnan(found))
        warn(
            warnings, WARNING_WEAK_FIT, "wear.tests",
            "the tests give an activation of %.0f K, which heat cannot explain, so Usui's is kept; "
            "a law from `insert-fem fit` may suit them better",
            found);
    return NAN;
}

/* The layer within which every tested crater lies, if that is the top one; else -1. */
static int top_layer_holding(const GArray *tests) {
    const Case *spec = g_array_index(tests, WearTest, 0).run->spec;
    int top = spec->layer_count - 1;
    while (top >= 0 && !(spec->layers[top].faces & FACE_RAKE)) top--;
    if (top < 0 || spec->layers[top].zone >= 0 || !layer_is_even(&spec->layers[top])) return -1;
    for (guint i = 0; i < tests->len; i++)
        if (g_array_index(tests, WearTest, i).depth > spec->layers[top].thickness) return -1;
    return top;
}

static void put_rate(const GArray *tests, double constant, Value *constants, Warnings *warnings) {
    int top = top_layer_holding(tests);
    g_autofree char *key =
        top < 0 ? g_strdup("wear.constant") : g_strdup_printf("coating.%d.wear_constant", top + 1);
    tested_tool_put(constants, key, value_number(constant * MPA, (Origin){0}));
    if (top >= 0)
        warn(warnings, WARNING_WEAK_FIT, "wear.tests",
             "the tested crater never left the top layer, %s, so it gives the time to wear through "
             "that layer and says nothing of what lies below",
             g_array_index(tests, WearTest, 0).run->spec->materials[FIRST_LAYER + top].name);
}

bool wear_fit(const GArray *tests, bool has_constants, Value *constants, Warnings *warnings,
              Error *error) {
    const Run *first = g_array_index(tests, WearTest, 0).run;
    const WearSettings *given = &first->spec->wear;
    g_autoptr(GArray) lives = list_lives(tests);
    double activation = fit_activation(tests, lives, has_constants, warnings), miss = 1;
    if (isnan(activation)) activation = given->activation;
    else tested_tool_put(constants, "wear.activation", value_number(activation, (Origin){0}));
    g_autoptr(GArray) craters = list_craters(tests, activation, error);
    if (!craters) return false;

    bool sets_life = lives->len && isnan(given->reference_life),
         sets_rate = craters->len && isnan(given->constant);
    if (sets_life) {
        double line =
            wear_fit_constant((WearPoint *)(void *)lives->data, (int)lives->len, activation, &miss);
        double life = wear_reference_life(line, activation);
        tested_tool_put(constants, "wear.reference_life", value_number(life / MINUTE, (Origin){0}));
    }
    if (sets_rate) {
        double line = wear_fit_constant((WearPoint *)(void *)craters->data, (int)craters->len,
                                        activation, &miss);
        put_rate(tests, exp(-line), constants, warnings);
    }

    g_autofree char *pair = crater_pair(first->spec, &first->cut_model);
    if (!sets_life && !sets_rate)
        warn(warnings, WARNING_UNUSED, "wear.tests",
             "wear.tests are not used, since the case gives every constant that they would set");
    else if (!given->tested_on)
        tested_tool_put(constants, "wear.tested_on", value_text(pair, (Origin){0}));
    if (miss > POOR_FIT)
        warn_measured(warnings, WARNING_WEAK_FIT, "wear.tests", miss,
                      "the law of wear misses one of its tests by a factor of %.2g; within their "
                      "range, a law from `insert-fem fit` will be nearer",
                      miss);
    return true;
}

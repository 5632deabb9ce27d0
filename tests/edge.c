/* An edge under loads that never change, against closed forms. */
#include "cutting/edge_life.h"

enum { SUBSTRATE, INNER, OUTER, MATERIALS };

static const WearLayer stack[] = {{OUTER, 3 * MICRON, 1, .conductivity = 20},
                                  {INNER, 8 * MICRON, 1, .conductivity = 20},
                                  {SUBSTRATE, INFINITY, 1, .in_substrate = true}};
static const WearLayer *const bare = stack + 2;

/* In s/m, where a spot slides at 1 m/s for each kind. */
static const double slowness[MATERIALS] = {1e6, 5e6, 20e6};

typedef struct {
    WearEdge edge;
    WearMaterial materials[MATERIALS];
    WearRates rates;
    GArray *loads;
    LifeCourse course;
} Bench;

/* The rake face wears only at one place. A third of each rate is abrasion. */
static void set_up(Bench *bench, double on_rake, double on_flank) {
    bench->edge = (WearEdge){.slope = 0.1, .flank_limit = 0.3 * MM, .crater_limit = 100 * MICRON};
    for (int m = 0; m < MATERIALS; m++)
        bench->materials[m] = (WearMaterial){{1 / (3 * slowness[m]), 2 / (3 * slowness[m])}};
    bench->rates = (WearRates){MATERIALS, bench->materials, 1, 1, 1, 1};
    bench->loads = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(WearLoads)), 1);
    WearLoads *loads = &g_array_index(bench->loads, WearLoads, 0);
    loads->deforms = NAN;
    loads->rake[7][5] = (WearSpot){1000, {on_rake, on_rake}};
    for (int c = 0; c < WEAR_COLUMNS; c++) {
        WearColumn *column = &bench->edge.columns[c];
        column->share = 1.0 / WEAR_COLUMNS;
        for (int row = 0; row < WEAR_ROWS; row++) column->rake[row] = stack;
        for (int level = 0; level < WEAR_LEVELS; level++) column->flank[level] = stack;
        loads->flank[c] = (WearSpot){1000, {on_flank, on_flank}};
    }
    bench->course = (LifeCourse){&bench->edge, &bench->rates, bench->loads, 40,      0.3 * MM,
                                 100 * MICRON, true,          LONGEST_LIFE, INFINITY};
}

static void assert_near(double value, double expected, double share) {
    g_assert_cmpfloat_with_epsilon(value, expected, share * expected);
}

static void test_crater_through_stack(void) {
    g_autofree Bench *bench = g_new(Bench, 1);
    set_up(bench, 2, 1e-6);
    EdgeWear end;
    LayerFate fates[MATERIALS];
    g_assert_cmpint(edge_life_follow(&bench->course, &end, NULL, fates), ==, END_CRATER);
    assert_near(fates[OUTER].rake.time, 3 * 20 / 2.0, 1e-9);
    assert_near(fates[INNER].rake.time, (3 * 20 + 5 * 5) / 2.0, 1e-9);
    assert_near(end.time, (3 * 20 + 5 * 5 + 92 * 1) / 2.0, 1e-4);
    g_assert_true(fates[INNER].rake.column == 7 && fates[INNER].rake.row == 5);
    g_array_unref(bench->loads);
}

/* The integral, over the recession r, of the bands' mean slowness. A layer from the depth a to b
 * adds its slowness times g(a) - g(b), with g(d) = r - d - d ln(r / d) beyond d. */
static double beyond(double recession, double depth) {
    if (depth == 0) return recession;
    return recession > depth ? recession - depth - depth * log(recession / depth) : 0;
}

static double time_to_recede(double recession) {
    double time = 0, top = 0;
    for (const WearLayer *layer = stack; layer <= bare; top = layer++->bottom)
        time +=
            slowness[layer->material] * (beyond(recession, top) - beyond(recession, layer->bottom));
    return time;
}

static void test_land_through_stack(void) {
    g_autofree Bench *bench = g_new(Bench, 1);
    set_up(bench, 0, 1);
    EdgeWear end;
    LayerFate fates[MATERIALS];
    g_assert_cmpint(edge_life_follow(&bench->course, &end, NULL, fates), ==, END_FLANK);
    assert_near(end.time, time_to_recede(30 * MICRON), 1e-3);
    /* A breakthrough is placed within its step, so its time needs finer steps. */
    bench->course.steps = 400;
    edge_life_follow(&bench->course, &end, NULL, fates);
    assert_near(fates[OUTER].flank.time, 3 * 20, 2e-3);
    assert_near(fates[INNER].flank.time, time_to_recede(8 * MICRON), 2e-3);
    g_array_unref(bench->loads);
}

/* A bare stretch ends the life at twice the limit, or by raising the mean. */
static void test_land_in_zones(void) {
    g_autofree Bench *bench = g_new(Bench, 1);
    set_up(bench, 0, 1);
    for (int level = 0; level < WEAR_LEVELS; level++) bench->edge.columns[3].flank[level] = bare;
    EdgeWear end;
    g_assert_cmpint(edge_life_follow(&bench->course, &end, NULL, NULL), ==, END_FLANK);
    assert_near(end.time, 60 * MICRON * slowness[SUBSTRATE], 1e-4);
    g_array_unref(bench->loads);
}

static void test_other_ends(void) {
    g_autofree Bench *bench = g_new(Bench, 1);
    set_up(bench, 0, 1e-9);
    EdgeWear end;
    g_assert_cmpint(edge_life_follow(&bench->course, &end, NULL, NULL), ==, END_NONE);
    assert_near(end.time, LONGEST_LIFE, 1e-4);
    WearLoads *loads = &g_array_index(bench->loads, WearLoads, 0);
    loads->deforms = 1500;
    loads->substrate = 1550;
    g_assert_cmpint(edge_life_follow(&bench->course, &end, NULL, NULL), ==, END_DEFORMATION);
    assert_near(end.time, 600 / exp(2), 1e-4);
    g_array_unref(bench->loads);
}

int main(int count, char **arguments) {
    g_test_init(&count, &arguments, NULL);
    g_test_add_func("/crater", test_crater_through_stack);
    g_test_add_func("/land", test_land_through_stack);
    g_test_add_func("/zones", test_land_in_zones);
    g_test_add_func("/ends", test_other_ends);
    return g_test_run();
}

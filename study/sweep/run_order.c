#include "study/sweep/run_order.h"

#include <stdlib.h>

#include "base/events.h"
#include "simulation/boundary.h"
#include "simulation/steady_run.h"

enum {
    KEPT_RUNS = 1024,  /* planned runs that a rank holds for their solve */
    LONGEST_SHARE = 16 /* runs that a rank surveys in one round */
};

typedef struct {
    int group, pattern, tool, index;
    bool plain;
} Place;

Run *plan_run(const Plan *plan, int index, Imports *imports) {
    Error error;
    Value *document = plan_document(plan, index, &error);
    return document ? run_mode_create(document, imports) : run_failed(&error);
}

/* Numbers keys in the order in which they first come. */
static int number_of(GHashTable *numbers, const char *key) {
    int number = GPOINTER_TO_INT(g_hash_table_lookup(numbers, key));
    if (number) return number - 1;
    number = (int)g_hash_table_size(numbers);
    g_hash_table_insert(numbers, g_strdup(key), GINT_TO_POINTER(number + 1));
    return number;
}

static int by_sharing(const void *first, const void *second) {
    const Place *a = first, *b = second;
    return a->group != b->group       ? a->group - b->group
           : a->pattern != b->pattern ? a->pattern - b->pattern
           : a->tool != b->tool       ? a->tool - b->tool
                                      : a->index - b->index;
}

static void cell_sizes_clear_item(void *sizes) {
    cell_sizes_clear(sizes);
}

/* What planning one run finds. */
typedef struct {
    bool ok, plain;
    Error error;
    double solves;
    char *geometry, *pattern, *boundary; /* keys */
    Sizing *seeds;                       /* those that its group lacked when the round began */
} Survey;

static void survey_wire(Wire *wire, Survey *survey) {
    wire_value(wire, survey->ok);
    if (!survey->ok) {
        wire_value(wire, survey->error);
        return;
    }
    wire_value(wire, survey->plain);
    wire_value(wire, survey->solves);
    survey->geometry = wire_text(wire, survey->geometry);
    survey->pattern = wire_text(wire, survey->pattern);
    survey->boundary = wire_text(wire, survey->boundary);
    survey->seeds = wire_list(wire, survey->seeds, sizeof(Seed));
}

static void survey_clear(Survey *survey) {
    g_free(survey->geometry);
    g_free(survey->pattern);
    g_free(survey->boundary);
    g_clear_pointer(&survey->seeds, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Survey, survey_clear)

typedef struct {
    RunOrder *order;
    GHashTable *groups, *patterns, *tools; /* their numbers, by key */
    double *solves;                        /* for each tool */
} Planner;

static void survey_run(const Planner *planner, int index, Wire *wire) {
    LOG_EVENT(EVENT_PLAN);
    RunOrder *order = planner->order;
    g_autoptr(Run) run = plan_run(order->plan, index, order->imports);
    g_auto(Survey) survey = {.ok = run->ok, .error = run->error};
    if (run->ok) {
        survey.plain = run_mode_is_plain(run->spec);
        survey.geometry = geometry_key(&run->spec->geometry);
        survey.pattern = boundary_pattern_key(run->spec);
        survey.boundary = boundary_key(run->spec);
        int group = GPOINTER_TO_INT(g_hash_table_lookup(planner->groups, survey.geometry)) - 1;
        g_autoptr(GArray) none = sizing_create();
        CellSizes sizes = cell_sizes_create();
        sizes.settled = group < 0 ? none : g_array_index(order->sizes, CellSizes, group).sizing;
        survey.solves = run_mode_add_sizes(run, order->imports, &sizes);
        survey.seeds = sizes.sizing;
    }
    survey_wire(wire, &survey);
    if (g_hash_table_size(order->planned) < KEPT_RUNS)
        g_hash_table_insert(order->planned, GINT_TO_POINTER(index), g_steal_pointer(&run));
}

static Place place_run(const Planner *planner, int index, const Survey *survey) {
    RunOrder *order = planner->order;
    if (!survey->ok && !order->refused++) order->first_refusal = survey->error;
    Place place = {.group = number_of(planner->groups, survey->ok ? survey->geometry : ""),
                   .tool = -1,
                   .index = index,
                   .plain = true};
    if (place.group == (int)order->sizes->len)
        g_array_append_vals(order->sizes, (CellSizes[]){cell_sizes_create()}, 1);
    if (!survey->ok) return place;
    g_autofree char *tool = g_strdup_printf("%d %s", place.group, survey->boundary);
    place.pattern = number_of(planner->patterns, survey->pattern);
    place.tool = number_of(planner->tools, tool);
    place.plain = survey->plain;
    CellSizes *sizes = &g_array_index(order->sizes, CellSizes, place.group);
    double *solves = &planner->solves[place.tool];
    sizes->usage.factorisations += *solves == 0 && sizes->sizing->len;
    *solves += survey->solves;
    sizes->usage.solves = MAX(sizes->usage.solves, *solves);
    cell_sizes_add_listed(sizes, survey->seeds);
    return place;
}

/* The crew surveys a round of runs, and then each member places them all in order, which gives the
 * meshes that one process would make. Rounds start short, while most seeds are still new. */
static Place *place_runs(RunOrder *order, const Crew *crew) {
    int count = order->plan->count;
    g_autoptr(GHashTable) groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          patterns = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          tools = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree double *solves = g_new0(double, count);
    Planner planner = {order, groups, patterns, tools, solves};
    Place *places = g_new0(Place, count);
    for (int next = 0, each = 1; next < count; each = MIN(2 * each, LONGEST_SHARE)) {
        int end = MIN(next + each * crew->count, count);
        Stint stint = crew_stint(crew, next, end);
        g_auto(Wire) wire = wire_create();
        for (int i = stint.first; i < stint.end; i++) survey_run(&planner, i, &wire);
        crew_pool(crew, &wire);
        for (; next < end; next++) {
            g_auto(Survey) survey = {0};
            survey_wire(&wire, &survey);
            places[next] = place_run(&planner, next, &survey);
        }
    }
    return places;
}

RunOrder run_order_create(const Plan *plan, Imports *imports, const Crew *crew, const bool *done,
                          int teams) {
    RunOrder order = {.plan = plan,
                      .imports = imports,
                      .planned =
                          g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)run_destroy),
                      .runs = g_new(int, plan->count),
                      .groups = g_new(int, plan->count),
                      .chunks = g_array_new(FALSE, FALSE, sizeof(Chunk)),
                      .sizes = g_array_new(FALSE, FALSE, sizeof(CellSizes))};
    g_array_set_clear_func(order.sizes, cell_sizes_clear_item);
    g_autofree Place *places = place_runs(&order, crew);
    qsort(places, (size_t)plan->count, sizeof *places, by_sharing);
    int longest = CLAMP(plan->count / teams, 1, RUN_BLOCK), listed = 0;
    const Place *previous = NULL;
    for (const Place *place = places; place < places + plan->count; place++) {
        order.groups[place->index] = place->group;
        if (done && done[place->index]) continue;
        Chunk *last = previous ? &g_array_index(order.chunks, Chunk, order.chunks->len - 1) : NULL;
        if (last && place->tool == previous->tool &&
            (place->plain
                 ? previous->plain && last->count < longest
                 : last->count < RUN_BLOCK && plan_same_run(plan, previous->index, place->index)))
            last->count++;
        else g_array_append_vals(order.chunks, &(Chunk){listed, 1, place->group}, 1);
        order.runs[listed++] = place->index;
        previous = place;
    }
    return order;
}

Run *run_order_take(RunOrder *order, int index) {
    void *run = NULL;
    g_hash_table_steal_extended(order->planned, GINT_TO_POINTER(index), NULL, &run);
    return run ? run : plan_run(order->plan, index, order->imports);
}

void run_order_clear(RunOrder *order) {
    g_clear_pointer(&order->planned, g_hash_table_unref);
    g_free(order->runs);
    g_free(order->groups);
    g_clear_pointer(&order->chunks, g_array_unref);
    g_clear_pointer(&order->sizes, g_array_unref);
}

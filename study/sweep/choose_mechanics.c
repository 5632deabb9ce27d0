#include "study/sweep/choose_mechanics.h"

#include <string.h>

#include "base/events.h"
#include "input/mechanics.h"
#include "input/schema.h"
#include "input/wear_model.h"
#include "study/sweep/measured_cut.h"

/* In mm. The laws' powers of depth differ by 0.25, which moves a ratio by 10% at these ends. */
#define FAIR_DEPTH_LOW 0.68
#define FAIR_DEPTH_HIGH 1.47

/* What the runs of one kind of mechanics are like. */
typedef struct {
    char *surfaces;   /* of the first */
    bool differ;      /* in their surfaces */
    bool estimated;   /* as in Surfaces */
    double far_depth; /* mm, of a run by the library's power laws; 0 if none is far */
} Comparison;

/* Takes the surfaces of `later`. */
static void merge(Comparison *comparison, Comparison later) {
    if (!later.surfaces) return;
    if (later.far_depth != 0) comparison->far_depth = later.far_depth;
    comparison->estimated |= later.estimated;
    if (!comparison->surfaces) comparison->surfaces = g_strdup(later.surfaces);
    comparison->differ |= later.differ || strcmp(later.surfaces, comparison->surfaces) != 0;
    g_free(later.surfaces);
}

static void note(Comparison *comparison, const Value *document) {
    Surfaces surfaces = mechanics_surfaces(document);
    double depth = value_number_or(value_get(document, "cut"), "depth", 1);
    bool far = surfaces.tabulated && (depth < FAIR_DEPTH_LOW || depth > FAIR_DEPTH_HIGH);
    /* A life carries the doubt of friction in its band. */
    bool by_life = value_get(document, "wear") && !wear_gives_constants(document);
    merge(comparison,
          (Comparison){surfaces.names, false, surfaces.estimated && !by_life, far ? depth : 0});
}

/* Calls `visit` with the checked document of each run of this member's share that may differ in
 * what has a say. Most long sweeps vary only speed and feed, and one point then speaks for all. */
static void visit_documents(const Plan *plan, const Ranks *ranks,
                            void (*visit)(void *context, const Value *document), void *context) {
    static const char *const silent[] = {"cut.speed", "cut.feed", NULL};
    const Value *columns = plan->sweep.columns;
    int step = plan->conditions ? 1 : plan->sweep.count;
    for (int i = 0; i < columns->count; i++)
        if (!g_strv_contains(silent, columns->items[i]->key)) step = 1;
    IndexRange range = ranks_range(ranks, 0, plan->count / step);
    for (int i = range.first; i < range.end; i++) {
        LOG_EVENT(EVENT_PLAN);
        Error unused;
        g_autoptr(Value) document = measured_cut_document(plan, i * step, &unused);
        Value *cut = value_get(document, "cut");
        for (const char *const *key = silent; cut && *key;
             key++) /* a bad one must not silence it */
            value_destroy(value_take(cut, *key + strlen("cut.")));
        if (document && schema_check(case_keys, document, &unused)) visit(context, document);
    }
}

static void add_needs(void *needs, const Value *document) {
    mechanics_add_needs(document, needs);
}

static void compare(void *comparisons, const Value *document) {
    note((Comparison *)comparisons + mechanics_stated(document), document);
}

static void comparison_wire(Wire *wire, Comparison *comparison) {
    comparison->surfaces = wire_text(wire, comparison->surfaces);
    wire_value(wire, comparison->differ);
    wire_value(wire, comparison->estimated);
    wire_value(wire, comparison->far_depth);
}

static void pool_comparison(const Ranks *ranks, Comparison *comparison) {
    g_auto(Wire) wire = wire_create();
    comparison_wire(&wire, comparison);
    g_free(comparison->surfaces);
    *comparison = (Comparison){0};
    ranks_pool(ranks, &wire);
    for (int i = 0; i < ranks->count; i++) {
        Comparison other = {0};
        comparison_wire(&wire, &other);
        merge(comparison, other);
    }
}

static void pool_needs(const Ranks *ranks, MechanicsNeeds *needs) {
    g_auto(Wire) wire = wire_create();
    wire_value(&wire, *needs);
    ranks_pool(ranks, &wire);
    for (int i = 0; i < ranks->count; i++) {
        MechanicsNeeds other = {0};
        wire_value(&wire, other);
        needs->need_laws |= other.need_laws;
        needs->need_predicted |= other.need_predicted;
    }
}

static void warn_of_comparisons(Plan *plan, const Ranks *ranks) {
    Comparison all[MECHANICS_PREDICTED + 1] = {0};
    visit_documents(plan, ranks, compare, all);
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++) pool_comparison(ranks, &all[i]);
    if (all[MECHANICS_LAWS].differ && all[MECHANICS_LAWS].far_depth > 0)
        warn(plan->warnings, WARNING_UNFAIR, "cut.depth",
             "the force laws compare coatings fairly only near 1 mm of depth, and at %g mm their "
             "fitted powers of depth sway the ranking; try cut.mechanics = \"predicted\"",
             all[MECHANICS_LAWS].far_depth);
    if (all[MECHANICS_PREDICTED].differ && all[MECHANICS_PREDICTED].estimated)
        warn(plan->warnings, WARNING_UNFAIR, "friction_factor",
             "the ranking of these coatings rests on an estimate of a "
             "friction_factor, above all at the surface; calibrate it on measured forces");
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++) g_free(all[i].surfaces);
}

void choose_mechanics(Plan *plan, const Ranks *ranks) {
    if (!plan->is_study) return;
    MechanicsNeeds needs = {0};
    visit_documents(plan, ranks, add_needs, &needs);
    pool_needs(ranks, &needs);
    if (needs.need_laws && needs.need_predicted)
        warn(plan->warnings, WARNING_BORROWED_LAW, "cut.mechanics",
             "some runs have constants or a heat model that need the laws, so all use them, though "
             "others have no measured law; set cut.mechanics in each variant to mix the two");
    /* A law's force includes its wear, so the laws take a growing land's force from the chip. */
    if (value_get(plan->sweep.columns, "cut.flank_wear")) needs.need_predicted = true;
    for (int i = 0; i < plan->sweep.columns->count; i++)
        mechanics_add_needs_of_key(plan->sweep.columns->items[i]->key, &needs);
    for (int list = 0; list < 2; list++) {
        const Value *keys = value_get(plan->calibrate, list ? "per_variant" : "parameters");
        for (int i = 0; keys && i < keys->count; i++)
            mechanics_add_needs_of_key(keys->items[i]->text, &needs);
    }
    plan->mechanics = mechanics_for_needs(needs);
    warn_of_comparisons(plan, ranks);
}

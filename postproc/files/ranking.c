/* Two runs tie if their difference is no more than the mesh resolves, plus the root of the sum of
 * squares of what each uncertain input could take from it. */
#include "postproc/files/ranking.h"

#include <string.h>

#include "base/text.h"
#include "base/vector.h"
#include "postproc/names.h"

/* As MESH_SHARE, which serves all other results; docs/tool.md has the errors. */
#define MESH_SHARE_OF_LAYER_STRESS 0.03
#define MESH_SHARE_OF_SUBSTRATE_STRESS 0.1

bool ranking_prefers_highest(const char *name) {
    return text_matches(
        "life(_ratio)?(_low|_high)?$|^wear\\..*time$|removal_rate$|productivity|_gain$|time_saved",
        name);
}

Criterion ranking_criterion(const Overview *overview, int measure) {
    const char *name = overview->measures[measure];
    return (Criterion){.name = name, .measure = measure, .highest = ranking_prefers_highest(name)};
}

int ranking_setting_count(const Overview *overview) {
    return MAX(overview->count / (int)overview->variants->len, 1);
}

/* A tool that leaves more of a contour uncut has an easier job. So of the runs at one setting, only
 * those that leave the least may win. */
GArray *ranking_contenders(const Overview *overview) {
    int settings = ranking_setting_count(overview);
    g_autofree float *least_uncut = g_new(float, settings);
    for (int i = 0; i < settings; i++) least_uncut[i] = INFINITY;
    for (guint i = 0; i < overview->summaries->len; i++) {
        const RowSummary *item = overview_summary(overview, i);
        float *least = &least_uncut[(item->run - 1) % settings];
        if (overview_counts(overview, item->invalid)) *least = MIN(*least, item->uncut);
    }

    GArray *contenders = g_array_new(FALSE, FALSE, sizeof(RowSummary));
    for (guint i = 0; i < overview->summaries->len; i++) {
        const RowSummary *item = overview_summary(overview, i);
        if (overview_counts(overview, item->invalid) &&
            item->uncut <= least_uncut[(item->run - 1) % settings] + SAME_UNCUT)
            g_array_append_vals(contenders, item, 1);
    }
    return contenders;
}

int ranking_compare(Criterion criterion, const RowSummary *first, const RowSummary *second) {
    float a = first->measure[criterion.measure], b = second->measure[criterion.measure];
    if (isnan(a) || isnan(b)) return (isnan(a) != 0) - (isnan(b) != 0);
    if (fabsf(first->uncut - second->uncut) > SAME_UNCUT)
        return first->uncut > second->uncut ? 1 : -1;
    int order = (a > b) - (a < b);
    return criterion.highest ? -order : order;
}

/* How a result follows the responses. */
typedef struct {
    RunResponse response;
    enum { AS_RISE, IN_PROPORTION, AS_LIFE, AS_SPEED } form;
    double mesh_share;
} Dependence;

static Dependence dependence_of(Criterion criterion) {
    const char *name = criterion.name;
    if (g_strcmp0(result_unit(name), "C") == 0 && !g_str_has_prefix(name, "process.")) {
        bool beneath = text_matches("zones\\.(substrate|seat|shim|holder)\\.", name);
        return (Dependence){beneath ? RESPONSE_SUBSTRATE : RESPONSE_SURFACE, AS_RISE, MESH_SHARE};
    }
    if (g_str_has_prefix(name, "wear."))
        return (Dependence){RESPONSE_SURFACE, AS_LIFE, MESH_SHARE_OF_WEAR};
    if (g_str_has_prefix(name, "stress.substrate."))
        return (Dependence){RESPONSE_CUTTING, IN_PROPORTION, MESH_SHARE_OF_SUBSTRATE_STRESS};
    if (g_str_has_prefix(name, "stress."))
        return (Dependence){RESPONSE_CUTTING, IN_PROPORTION, MESH_SHARE_OF_LAYER_STRESS};
    if (text_matches("^heat\\.(thrust|feed|passive)_force$", name))
        return (Dependence){RESPONSE_THRUST, IN_PROPORTION, MESH_SHARE};
    if (text_matches("^(heat|balance)\\.|^process\\.power$", name))
        return (Dependence){RESPONSE_CUTTING, IN_PROPORTION, MESH_SHARE};
    return (Dependence){RESPONSE_SUBSTRATE, AS_SPEED, MESH_SHARE};
}

bool ranking_knows_doubts(Criterion criterion) {
    return !text_matches(
        "^(stress|balance)\\.|^heat\\.(?!\\w+_force$|cutting_temperature$|contact_peak$)",
        criterion.name);
}

/* What a share of the response is a share of, in the result's unit. */
static double size_of(Criterion criterion, Dependence dependence, const RowSummary *item) {
    double value = item->measure[criterion.measure];
    return dependence.form == AS_RISE && item->effects ? value - item->effects->ambient : value;
}

/* By how much the result worsens at one end of an input's range. */
static double worsening(Criterion criterion, Dependence dependence, const RowSummary *item,
                        GQuark input, int end) {
    const InputEffect *effect = input_effects_find(item->effects, input);
    if (!item->effects || !effect) return 0;
    double share = effect->share[end][dependence.response],
           size = size_of(criterion, dependence, item), way = criterion.highest ? -1 : 1;
    if (dependence.form == AS_RISE || dependence.form == IN_PROPORTION) return way * size * share;
    if (dependence.form == AS_SPEED && !item->limited_by_heat) return 0;
    /* More heat is worse, whichever way the result counts. */
    double slope =
        dependence.form == AS_LIFE ? item->effects->life_slope : item->effects->speed_slope;
    return way * fabs(size) * expm1(way * slope * share);
}

/* Those that count between two runs, each once. */
static GArray *list_inputs(const InputEffects *first, const InputEffects *second) {
    GArray *inputs = g_array_new(FALSE, FALSE, sizeof(GQuark));
    for (guint i = 0; first && i < first->inputs->len; i++) {
        const InputEffect *effect = &g_array_index(first->inputs, InputEffect, i);
        if (!effect->only_if_shared || input_effects_find(second, effect->input))
            g_array_append_val(inputs, effect->input);
    }
    for (guint i = 0; second && i < second->inputs->len; i++) {
        const InputEffect *effect = &g_array_index(second->inputs, InputEffect, i);
        if (!effect->only_if_shared && !input_effects_find(first, effect->input))
            g_array_append_val(inputs, effect->input);
    }
    return inputs;
}

static Doubt find_doubt(Criterion criterion, Dependence dependence, const RowSummary *better,
                        const RowSummary *worse) {
    double gap =
               fabs((double)worse->measure[criterion.measure] - better->measure[criterion.measure]),
           mesh = dependence.mesh_share * fabs(size_of(criterion, dependence, worse));
    if (gap <= mesh) return (Doubt){.tie = true, .by_mesh = true};

    Doubt doubt = {0};
    double squares = 0, most = 0;
    g_autoptr(GArray) inputs = list_inputs(better->effects, worse->effects);
    for (guint i = 0; i < inputs->len; i++) {
        GQuark input = g_array_index(inputs, GQuark, i);
        double taken = 0;
        for (int end = 0; end < 2; end++)
            taken = fmax(taken, worsening(criterion, dependence, better, input, end) -
                                    worsening(criterion, dependence, worse, input, end));
        squares += square(taken);
        if (taken > most) doubt.input = g_quark_to_string(input);
        most = fmax(most, taken);
    }
    doubt.tie = gap <= mesh + sqrt(squares);
    if (sqrt(squares) < mesh / 2) return (Doubt){.tie = doubt.tie, .by_mesh = true};
    return doubt;
}

/* Error bars have judged a run against its baseline, and nothing may sound surer than they. */
static bool verdict_is_tie(Criterion criterion, const RowSummary *first, const RowSummary *second) {
    return criterion.measure == MEASURE_RANKED && ((first->variant == 0 && second->like_baseline) ||
                                                   (second->variant == 0 && first->like_baseline));
}

bool ranking_is_life(Criterion criterion) {
    return text_matches(
        "^wear\\.(estimated_|relative_)?life(_ratio)?(_low|_high)?$|^process\\.life$",
        criterion.name);
}

static bool evolves(const RowSummary *item) {
    return item->effects && item->effects->evolves;
}

/* Their doubts are factors, and often large ones. */
static Doubt doubt_of_lives(Criterion criterion, const RowSummary *better,
                            const RowSummary *worse) {
    double gap =
        fabs(log((double)better->measure[criterion.measure] / worse->measure[criterion.measure]));
    Doubt doubt = {0};
    double spread = input_effects_life_spread(better->effects, worse->effects, &doubt.input);
    doubt.tie = gap <= MESH_SHARE_OF_WEAR + spread;
    if (spread < MESH_SHARE_OF_WEAR / 2) return (Doubt){.tie = doubt.tie, .by_mesh = true};
    return doubt;
}

Doubt ranking_doubt(Criterion criterion, const RowSummary *better, const RowSummary *worse) {
    if (ranking_is_life(criterion) && (better->interrupted || worse->interrupted))
        return (Doubt){.tie = true};
    if (ranking_is_life(criterion) && evolves(better) && evolves(worse))
        return doubt_of_lives(criterion, better, worse);
    Doubt doubt = find_doubt(criterion, dependence_of(criterion), better, worse);
    if (!doubt.tie && verdict_is_tie(criterion, better, worse))
        return (Doubt){.tie = true, .input = doubt.input};
    return doubt;
}

static int compare_items(const void *first, const void *second, void *criterion) {
    return ranking_compare(*(const Criterion *)criterion, first, second);
}

GArray *ranking_sort(Criterion criterion, const GArray *summaries) {
    GArray *sorted = g_array_copy((GArray *)summaries);
    g_array_sort_with_data(sorted, compare_items, &criterion);
    return sorted;
}

GArray *ranking_leaders(Criterion criterion, const GArray *contenders) {
    g_autoptr(GArray) sorted = ranking_sort(criterion, contenders);
    GArray *leaders = g_array_new(FALSE, FALSE, sizeof(RowSummary));
    for (guint i = 0; i < sorted->len; i++) {
        const RowSummary *best = &g_array_index(sorted, RowSummary, 0),
                         *item = &g_array_index(sorted, RowSummary, i);
        if (isnan(item->measure[criterion.measure])) break;
        if (i > 0 && !ranking_doubt(criterion, best, item).tie) continue;
        /* A life that lies between two that tie is no surer than they. */
        guint first = ranking_is_life(criterion) ? leaders->len : i;
        g_array_append_vals(leaders, best + first, i + 1 - first);
    }
    return leaders;
}

void ranking_report(const Overview *overview) {
    if (!overview->summaries->len || overview->variants->len < 2 || overview->axis_count ||
        overview->compared->len)
        return;
    g_autoptr(GArray) contenders = ranking_contenders(overview),
                      leaders = ranking_leaders(overview->criterion, contenders);
    if (!leaders->len) return;
    json_t *names = json_array();
    for (guint i = 0; i < leaders->len; i++)
        json_array_append_new(
            names,
            json_string(overview->variants->pdata[g_array_index(leaders, RowSummary, i).variant]));
    json_object_set_new(overview->summary, "ranking",
                        json_pack("{sssosb}", "by", overview->criterion.name, "leaders", names,
                                  "tie", leaders->len > 1));
}

#include "postproc/files/overview.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

enum { MOST_FAILURES = 10 };

Overview *overview_create(json_t *summary, const Warnings *warnings, Criterion criterion) {
    Overview *overview = g_new(Overview, 1);
    *overview =
        (Overview){.summary = json_incref(summary),
                   .rows = json_array(),
                   .criterion = criterion,
                   .effects = g_ptr_array_new_with_free_func((GDestroyNotify)input_effects_destroy),
                   .failures = json_array(),
                   .hottest = json_array(),
                   .compared = g_ptr_array_new_with_free_func(g_free),
                   .tally = tally_create(),
                   .warnings = warnings_create(),
                   .variants = g_ptr_array_new_with_free_func(g_free),
                   .life_laws = g_ptr_array_new_with_free_func(g_free),
                   .summaries = g_array_new(FALSE, FALSE, sizeof(RowSummary))};
    overview->criterion.name = g_intern_string(criterion.name);
    warnings_merge(overview->warnings, warnings);
    result_put_warnings(summary, warnings);
    return overview;
}

void overview_destroy(Overview *overview) {
    if (!overview) return;
    json_t *trees[] = {overview->summary, overview->rows, overview->failures, overview->hottest,
                       overview->coolest};
    for (size_t i = 0; i < G_N_ELEMENTS(trees); i++) json_decref(trees[i]);
    for (int i = 0; i < overview->axis_count; i++) {
        g_free(overview->axes[i].key);
        g_ptr_array_unref(overview->axes[i].texts);
    }
    for (int i = 0; i < OVERVIEW_MEASURES; i++) g_free(overview->measures[i]);
    tally_destroy(overview->tally);
    warnings_destroy(overview->warnings);
    g_ptr_array_unref(overview->compared);
    g_ptr_array_unref(overview->variants);
    g_ptr_array_unref(overview->life_laws);
    g_ptr_array_unref(overview->effects);
    g_array_unref(overview->summaries);
    g_free(overview);
}

static guint index_of(GPtrArray *texts, const char *text) {
    guint index = texts->len;
    if (!g_ptr_array_find_with_equal_func(texts, text, g_str_equal, &index))
        g_ptr_array_add(texts, g_strdup(text));
    return index;
}

static const char *life_name_of(const json_t *row) {
    if (result_find(row, "wear.life")) return "wear.life";
    return result_find(row, "wear.estimated_life") ? "wear.estimated_life" : "wear.relative_life";
}

static void choose_columns(Overview *overview, const FlatRow *first) {
    g_autoptr(json_t) row = flat_row_tree(first);
    const char *key = NULL,
               *probe = json_object_iter_key(json_object_iter(result_find(row, "probes")));
    json_t *value = NULL;
    json_object_foreach (result_find(row, "inputs"), key, value)
        if (overview->axis_count < OVERVIEW_AXES)
            overview->axes[overview->axis_count++] =
                (Axis){g_strdup(key), g_ptr_array_new_with_free_func(g_free)};
    /* A run in time may end in a pause. */
    const char *when = result_find(row, "time") ? TIME_HIGHEST : "";
    overview->measures[0] = g_strdup(*when ? "time.highest_peak" : "zones.insert.max");
    overview->measures[1] = g_strconcat(when, "zones.rake_contact.mean", NULL);
    overview->measures[2] = g_strconcat(when, "zones.substrate.max", NULL);
    if (probe) overview->measures[3] = g_strdup_printf("%sprobes.%s.temperature", when, probe);
    const char *others[] = {"stress.substrate.tension", "stress.coating.in_plane_max",
                            life_name_of(row), "optimum.objective"};
    bool asked[] = {result_find(row, "stress"), result_find(row, "stress"),
                    result_find(row, "wear"), result_find(row, "optimum")};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        if (asked[i]) overview->measures[MEASURE_TENSION + i] = g_strdup(others[i]);
    Criterion *criterion = &overview->criterion;
    /* A fresh edge knows no coating's resistance, and no life knows the cracks of a broken cut. */
    if (criterion->by_default && result_find(row, "wear.ended_by") &&
        !result_find(row, "time.cut_end"))
        *criterion = (Criterion){life_name_of(row), MEASURE_RANKED, .highest = true};
    overview->measures[MEASURE_RANKED] =
        g_strdup(criterion->of_search ? "optimum.objective" : criterion->name);
}

/* Variants with and without [time] may stand side by side. */
static double measure_of(const FlatRow *row, const char *path) {
    if (!path) return NAN;
    bool in_time = flat_row_find(row, "time.steps");
    if (strcmp(path, "wear.life") == 0 || strcmp(path, "wear.estimated_life") == 0)
        return fmax(flat_row_number(row, "wear.life"), flat_row_number(row, "wear.estimated_life"));
    if (strcmp(path, "time.highest_peak") == 0 || strcmp(path, "zones.insert.max") == 0)
        return flat_row_number(row, in_time ? "time.highest_peak" : "zones.insert.max");
    if (g_str_has_prefix(path, TIME_HIGHEST)) path += strlen(TIME_HIGHEST);
    bool of_field = g_str_has_prefix(path, "zones.") || g_str_has_prefix(path, "probes.");
    g_autofree char *highest = in_time && of_field ? g_strconcat(TIME_HIGHEST, path, NULL) : NULL;
    return flat_row_number(row, highest ? highest : path);
}

static void add_comparison(Overview *overview, const FlatRow *row, RowSummary *item) {
    double error = fabs(flat_row_number(row, "comparison.error_percent"));
    if (isnan(error)) return;
    overview->error_sum += error;
    overview->error_worst = fmax(overview->error_worst, error);
    overview->error_count++;
    item->compared = (int)index_of(overview->compared, flat_row_text(row, "comparison.name"));
    item->measured = (float)flat_row_number(row, "comparison.measured");
    item->spread = (float)flat_row_number(row, "comparison.s");
    item->predicted = (float)flat_row_number(row, "comparison.predicted");
}

static void read_band(const FlatRow *row, const char *name, float band[2]) {
    for (int end = 0; end < 2; end++) {
        g_autofree char *path = g_strconcat("uncertainty.", name, end ? ".high" : ".low", NULL);
        band[end] = (float)flat_row_number(row, path);
    }
}

static bool is_limited_by_heat(const FlatRow *row) {
    const FlatCell *binding = flat_row_find(row, "optimum.binding");
    if (!binding) return false;
    return flat_row_find(row, "wear.life") ||
           text_matches("(zones|probes|heat|time|stress|wear)\\.", binding->text);
}

static void add_uncertainty(Overview *overview, const FlatRow *row, RowSummary *item) {
    const char *ranked = overview->criterion.name, *focus = flat_row_text(row, "uncertainty.focus");
    if (*row->effects) {
        g_autoptr(json_t) stored = json_loads(row->effects, 0, NULL);
        InputEffects *effects = input_effects_load(stored);
        g_ptr_array_add(overview->effects, effects);
        item->effects = effects;
        item->limited_by_heat = is_limited_by_heat(row);
    }
    if (text_matches("^wear\\.(estimated_)?life$", ranked ? ranked : "")) {
        g_autofree char *low = g_strconcat(ranked, "_low", NULL),
                        *high = g_strconcat(ranked, "_high", NULL);
        item->ranked_band[0] = (float)flat_row_number(row, low);
        item->ranked_band[1] = (float)flat_row_number(row, high);
    }
    if (!*focus || !ranked) return;
    bool in_time = flat_row_find(row, "time.steps");
    read_band(row, in_time ? "time.highest_peak" : "zones.insert.max", item->band);
    if (!in_time && isnan(item->ranked_band[0])) read_band(row, ranked, item->ranked_band);
    item->like_baseline =
        g_str_has_suffix(focus, ranked) && flat_row_number(row, "verdict.distinct") == 0;
}

static void add_summary(Overview *overview, const FlatRow *row, int variant) {
    if (!overview->summaries->len) choose_columns(overview, row);
    const FlatCell *valid = flat_row_find(row, "valid");
    RowSummary item = {.run = (int)flat_row_number(row, "run"),
                       .variant = variant,
                       .band = {NAN, NAN},
                       .ranked_band = {NAN, NAN},
                       .invalid = valid && valid->number == 0,
                       .interrupted = flat_row_find(row, "time.cut_end.at") &&
                                      flat_row_find(row, "wear.relative_rate"),
                       .uncut = (float)fmax(flat_row_number(row, "contour.uncut"), 0),
                       .compared = -1};
    overview->interrupted |= item.interrupted;
    overview->judged += valid != NULL;
    overview->invalid += item.invalid;
    for (int i = 0; i < overview->axis_count; i++) {
        g_autofree char *path = g_strconcat("inputs.", overview->axes[i].key, NULL);
        const FlatCell *input = flat_row_find(row, path);
        item.input[i] =
            input && input->kind == FLAT_NUMBER
                ? (float)input->number
                : (float)index_of(overview->axes[i].texts, input ? input->text : "false");
    }
    for (int i = 0; i < OVERVIEW_MEASURES; i++)
        item.measure[i] = (float)measure_of(row, overview->measures[i]);
    add_uncertainty(overview, row, &item);
    add_comparison(overview, row, &item);
    g_array_append_val(overview->summaries, item);
}

static int by_run(const void *first, const void *second) {
    return ((const RowSummary *)first)->run - ((const RowSummary *)second)->run;
}

const RowSummary *overview_find(const Overview *overview, int run) {
    if (!overview->summaries->len) return NULL;
    return bsearch(&(RowSummary){.run = run}, overview->summaries->data, overview->summaries->len,
                   sizeof(RowSummary), by_run);
}

const json_t *overview_row(const Overview *overview, int run) {
    for (size_t i = 0; i < json_array_size(overview->rows); i++)
        if (result_number(json_array_get(overview->rows, i), "run") == run)
            return json_array_get(overview->rows, i);
    return NULL;
}

double overview_peak(const json_t *result) {
    return result_number(result, json_object_get(result, "time") ? "time.highest_peak"
                                                                 : "zones.insert.max");
}

double overview_uncut(const json_t *result) {
    return fmax(result_number(result, "contour.uncut"), 0);
}

double overview_heat_rank(double peak, bool invalid) {
    return invalid ? peak - 1e9 : peak;
}

/* Most are soon replaced by a hotter run's, so they stay text until the study is finished. */
static json_t *tree_with_raw_pictures(const FlatRow *row) {
    json_t *tree = json_loads(row->json, 0, NULL);
    json_object_set_new(tree, ROW_PICTURES, json_string_nocheck(row->pictures));
    return tree;
}

static void parse_pictures(json_t *tree) {
    const char *text = json_string_value(json_object_get(tree, ROW_PICTURES));
    if (text) json_object_set_new(tree, ROW_PICTURES, json_loads(text, 0, NULL));
}

static void keep_extremes(Overview *overview, const FlatRow *row, guint variant) {
    if (!strstr(row->pictures, "\"rake\"") || variant >= OVERVIEW_WHOLE_ROWS) return;
    while (json_array_size(overview->hottest) <= variant)
        json_array_append_new(overview->hottest, json_null());
    double peak = measure_of(row, "zones.insert.max");
    const json_t *known = json_array_get(overview->hottest, variant);
    bool hotter = !(overview_heat_rank(
                        peak, overview_summary(overview, overview->summaries->len - 1)->invalid) <=
                    overview_heat_rank(overview_peak(known),
                                       json_is_false(json_object_get(known, "valid")))),
         cooler = !(peak >= overview_peak(overview->coolest));
    g_autoptr(json_t) tree = hotter || cooler ? tree_with_raw_pictures(row) : NULL;
    if (hotter) json_array_set(overview->hottest, variant, tree);
    if (!cooler) return;
    json_decref(overview->coolest);
    overview->coolest = json_incref(tree);
}

void overview_add(Overview *overview, const FlatRow *row) {
    guint known = overview->variants->len,
          variant = index_of(overview->variants, flat_row_text(row, "variant"));
    if (overview->count++ < OVERVIEW_WHOLE_ROWS ||
        (variant == known && known < OVERVIEW_WHOLE_ROWS))
        json_array_append_new(overview->rows, flat_row_tree(row));
    if (strcmp(flat_row_text(row, "status"), "ok") != 0) {
        if (overview->failed++ < MOST_FAILURES)
            json_array_append_new(overview->failures, flat_row_tree(row));
        return;
    }
    add_summary(overview, row, (int)variant);
    const char *life_law = flat_row_text(row, "process.life_law");
    if (*life_law) index_of(overview->life_laws, life_law);
    tally_add(overview->tally, row);
    keep_extremes(overview, row, variant);
}

static void check_criterion(Overview *overview) {
    if (!overview->criterion.name || !overview->summaries->len) return;
    for (guint i = 0; i < overview->summaries->len; i++)
        if (!isnan(overview_summary(overview, i)->measure[MEASURE_RANKED])) return;
    warn(overview->warnings, WARNING_MISMATCH, "output.rank_by",
         "no run has a number %s for output.rank_by, so the substrate's peak ranks them",
         overview->criterion.name);
    overview->criterion = (Criterion){.name = USUAL_RANK_BY, .measure = MEASURE_RANKED};
    g_free(overview->measures[MEASURE_RANKED]);
    overview->measures[MEASURE_RANKED] = g_strdup(USUAL_RANK_BY);
    for (guint i = 0; i < overview->summaries->len; i++) {
        RowSummary *item = &g_array_index(overview->summaries, RowSummary, i);
        item->measure[MEASURE_RANKED] = item->measure[MEASURE_SUBSTRATE];
    }
}

void overview_finish(Overview *overview) {
    check_criterion(overview);
    parse_pictures(overview->coolest);
    for (size_t i = 0; i < json_array_size(overview->hottest); i++)
        parse_pictures(json_array_get(overview->hottest, i));
    if (overview->error_count) {
        json_t *comparison = result_branch(overview->summary, "comparison");
        result_put(comparison, "mean_error_percent", overview->error_sum / overview->error_count);
        result_put(comparison, "worst_error_percent", overview->error_worst);
    }
    if (overview->judged)
        json_object_set_new(overview->summary, "valid", json_boolean(!overview->invalid));
    if (overview->life_laws->len > 1)
        warn(overview->warnings, WARNING_UNFAIR, "process.life_law",
             "the lives come from %u different laws, so they and their costs do not compare; "
             "process.life_law names each run's",
             overview->life_laws->len);
    tally_tell(overview->tally, overview->count, overview->warnings);
    result_put_warnings(overview->summary, overview->warnings);
}

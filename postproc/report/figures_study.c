#include "postproc/draw/pictures_json.h"
#include "postproc/draw/plate.h"
#include "postproc/files/ranking.h"
#include "postproc/report/figures.h"
#include "postproc/report/words.h"

enum { MOST_RANKED = 60 };

/* The criterion, and beside a temperature the other main ones. */
static void add_ranking(Gallery *gallery, const Overview *overview) {
    g_autoptr(GArray) sorted = ranking_sort(overview->criterion, overview->summaries);
    const RowSummary *summaries = (RowSummary *)(void *)sorted->data;
    int count = (int)MIN(sorted->len, MOST_RANKED);
    gallery_admit(gallery, "variants of the ranking, the best,", count, (int)sorted->len);
    const char *ranked = overview->criterion.name;
    Term term = term_of(ranked);
    bool temperature = g_str_equal(term.unit, "°C"),
         banded = count && !isnan(summaries->ranked_band[0]);
    g_autofree char *title =
        g_strconcat("Ranking by the ", term.name, banded ? ", with its 90% band" : "", NULL);
    Chart *chart =
        chart_create(title, temperature ? "Temperature (°C)" : words_label(ranked).text, NULL);
    for (int i = 0; i < count; i++) {
        g_autofree char *name = g_strconcat(overview->variants->pdata[summaries[i].variant],
                                            summaries[i].invalid ? " (invalid)" : "",
                                            summaries[i].uncut > 0 ? " (part not cut)" : "", NULL);
        chart_row(chart, name);
    }
    chart_trace(chart, term.name, TRACE_DOTS);
    for (int i = 0; i < count; i++) {
        chart_point(chart, term.factor * summaries[i].measure[MEASURE_RANKED], i);
        chart_bar(chart, true, summaries[i].ranked_band[0], summaries[i].ranked_band[1]);
    }
    for (int m = 0; m <= MEASURE_SUBSTRATE && count && temperature; m++) {
        if (g_str_has_suffix(overview->measures[m], ranked)) continue;
        chart_trace(chart, term_of(overview->measures[m]).name, TRACE_DOTS);
        for (int i = 0; i < count; i++) chart_point(chart, summaries[i].measure[m], i);
    }
    gallery_add_chart(gallery, "ranking", 0, chart);
}

/* The same doubts act on both sides, so these bands are far narrower than each peak's own. */
static void add_verdicts(Gallery *gallery, const json_t *rows) {
    Chart *chart = NULL;
    int count = 0;
    size_t index = 0;
    json_t *row = NULL;
    json_array_foreach(rows, index, row) {
        const char *focus = result_text(row, "uncertainty.focus");
        const json_t *entry = *focus ? result_find(json_object_get(row, "verdict"), focus) : NULL;
        if (!entry) continue;
        g_autofree char *name = gallery_whose(row),
                        *label = g_strdup_printf("Change in %s (%s)", term_of(focus).name,
                                                 g_str_has_prefix(focus, "heat.") ? "N" : "K");
        if (!chart) {
            chart = chart_create("Against the baseline, with 90% bands", label, NULL);
            chart_trace(chart, "", TRACE_DOTS);
        }
        chart_point(chart, result_number(entry, "change"), chart_row(chart, name));
        chart_bar(chart, true, result_number(entry, "low"), result_number(entry, "high"));
        count++;
    }
    if (!chart) return;
    chart_trace(chart, "", TRACE_GUIDE);
    chart_point(chart, 0, -0.6);
    chart_point(chart, 0, count - 0.4);
    gallery_add_chart(gallery, "verdict", 0, chart);
}

/* Rows of a study, with their pictures decoded. */
typedef struct {
    DrawnRun *runs;
    int count;
    GPtrArray *pictures; /* owns those of the runs */
} DecodedRows;

static void destroy_pictures(void *pictures) {
    pictures_destroy(pictures);
}

static DecodedRows decoded_rows_create(size_t room) {
    return (DecodedRows){g_new(DrawnRun, room), 0,
                         g_ptr_array_new_with_free_func(destroy_pictures)};
}

static void decoded_rows_clear(DecodedRows *rows) {
    g_free(rows->runs);
    g_ptr_array_unref(rows->pictures);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(DecodedRows, decoded_rows_clear)

static void decoded_rows_add(DecodedRows *rows, const json_t *row) {
    Pictures *pictures = pictures_from_json(json_object_get(row, ROW_PICTURES));
    g_ptr_array_add(rows->pictures, pictures);
    rows->runs[rows->count++] = (DrawnRun){row, pictures};
}

static bool is_invalid(const json_t *row) {
    return json_is_false(json_object_get(row, "valid"));
}

static void add_rake(Gallery *gallery, const DrawnRun *run, const char *role, int number,
                     const Levels *levels) {
    g_autoptr(GString) what = g_string_new(NULL);
    g_string_printf(what, "%s %.0f °C", role, overview_peak(run->result));
    if (!isnan(run->pictures->time))
        g_string_append_printf(what, ", drawn at %.3g s", run->pictures->time);
    g_autofree char *whose = gallery_whose(run->result);
    g_autofree char *title = gallery_title(what->str, whose, NULL);
    g_autofree char *id = g_strdup_printf("rake-%d", number);
    gallery_add(gallery, number ? "rake" : "rake-coolest", number,
                plate_of_map(run->pictures->maps[MAP_RAKE], id, title, levels, &gallery->style));
}

/* The hottest run of each variant, and the coolest of all if they are swept; all on one scale. */
static void add_rakes(Gallery *gallery, const Overview *overview) {
    size_t variants = json_array_size(overview->hottest);
    g_auto(DecodedRows) hottest = decoded_rows_create(variants);
    for (size_t i = 0; i < variants; i++)
        decoded_rows_add(&hottest, json_array_get(overview->hottest, i));
    g_autoptr(Pictures) coolest =
        pictures_from_json(json_object_get(overview->coolest, ROW_PICTURES));

    double found[2] = {INFINITY, -INFINITY}, unreal[2] = {INFINITY, -INFINITY};
    map_widen(coolest->maps[MAP_RAKE], found);
    for (int i = 0; i < hottest.count; i++) {
        const DrawnRun *run = &hottest.runs[i];
        bool counts = overview_counts(overview, is_invalid(run->result));
        map_widen(run->pictures->maps[MAP_RAKE], counts ? found : unreal);
    }
    if (!(found[0] <= found[1])) return;
    Levels levels = levels_even(found, gallery->style.temperature, "°C");
    if (unreal[1] > levels.at[levels.count]) levels.passed[1] = true;

    bool swept = overview->summaries->len > overview->variants->len;
    for (int i = 0; i < hottest.count; i++) {
        const DrawnRun *run = &hottest.runs[i];
        const char *role = "Hottest run, peak";
        if (!swept) role = "Peak";
        else if (overview->invalid && !is_invalid(run->result)) role = "Hottest valid run, peak";
        add_rake(gallery, run, role, i + 1, &levels);
    }
    if (swept)
        add_rake(gallery, &(DrawnRun){overview->coolest, coolest}, "Coolest run, peak", 0, &levels);
}

/* All of a short study's runs, or else the first of each variant. */
static DecodedRows decode_compared_rows(const Overview *overview) {
    size_t count = json_array_size(overview->rows);
    DecodedRows rows = decoded_rows_create(count);
    for (size_t i = 0; i < count; i++) {
        const json_t *row = json_array_get(overview->rows, i);
        if (overview->count <= MOST_SERIES ||
            pictures_json_is_first(json_object_get(row, ROW_PICTURES)))
            decoded_rows_add(&rows, row);
    }
    return rows;
}

/* Returns how many searches are drawn. */
static int add_searches(Gallery *gallery, const Overview *overview, const DecodedRows *rows) {
    int count = 0;
    for (int i = 0; i < rows->count; i++) {
        if (!rows->runs[i].pictures->limits) continue;
        count++;
        figures_add_limits(gallery, &rows->runs[i], count);
    }
    if (count) gallery_admit(gallery, "searches' limits", count, (int)overview->summaries->len);
    return count;
}

static void add_series(Gallery *gallery, const Overview *overview, const DecodedRows *rows,
                       const char *series) {
    g_autofree DrawnRun *runs = g_new(DrawnRun, rows->count);
    int count = 0;
    for (int i = 0; i < rows->count; i++)
        if (json_object_get(rows->runs[i].result, series)) runs[count++] = rows->runs[i];
    figures_add_series(gallery, runs, count, series);
    g_autofree char *things = g_strdup_printf("runs with a series \"%s\"", series);
    if (count && overview->count > MOST_SERIES)
        gallery_admit(gallery, things, count, (int)overview->summaries->len);
}

static void add_comparison(Gallery *gallery, const Overview *overview, const DecodedRows *rows) {
    bool measured = overview->compared->len > 0;
    gallery->heading = measured ? "Against the readings" : "Comparison";
    int searches = add_searches(gallery, overview, rows);
    figures_add_agreement(gallery, overview);
    if (!measured && !overview->axis_count && overview->variants->len > 1 && !searches)
        add_ranking(gallery, overview);
    if (overview->count <= OVERVIEW_WHOLE_ROWS) add_verdicts(gallery, overview->rows);
    figures_add_sweep(gallery, overview);
    if (measured) return;
    add_series(gallery, overview, rows, "schedule");
    add_series(gallery, overview, rows, "stations");
    add_series(gallery, overview, rows, "history");
}

/* Of the first run that has shaded views. */
static void add_detail(Gallery *gallery, const Overview *overview, const DrawnRun *runs,
                       int count) {
    for (int i = 0; i < count; i++) {
        if (!runs[i].pictures->tool) continue;
        g_autofree char *whose = gallery_whose(runs[i].result);
        figures_add_design(gallery, runs[i].pictures, whose);
        figures_add_views(gallery, runs[i].pictures, whose);
        figures_add_heat(gallery, &runs[i], whose);
        return;
    }
    if (overview->summaries->len)
        g_ptr_array_add(
            gallery->omissions,
            g_strdup("The run to be drawn in detail failed, or was made without its pictures."));
}

void figures_of_study(Gallery *gallery, const Overview *overview, const json_t *winner) {
    g_auto(DecodedRows) rows = decode_compared_rows(overview);
    g_autofree DrawnRun *firsts = g_new(DrawnRun, rows.count);
    int first_count = 0;
    for (int i = 0; i < rows.count; i++)
        if (rows.runs[i].pictures->first_of_variant) firsts[first_count++] = rows.runs[i];

    gallery_admit(gallery, "variants' maps and profiles", MAPPED_VARIANTS,
                  (int)overview->variants->len);
    add_comparison(gallery, overview, &rows);
    figures_add_life(gallery, rows.runs, rows.count);
    gallery->heading = "Stress and wear";
    figures_add_stress_and_wear(gallery, firsts, first_count);
    gallery->heading = overview->axis_count ? "Profiles, at the first setting" : "Profiles";
    figures_add_profiles(gallery, firsts, first_count);
    figures_add_series(gallery, firsts, first_count, "profile");
    gallery->heading = "Rake faces, on one colour scale";
    add_rakes(gallery, overview);
    gallery->heading = winner ? "The first in the ranking, in detail" : "One run in detail";
    g_auto(DecodedRows) best = decoded_rows_create(1);
    if (winner) decoded_rows_add(&best, winner);
    if (winner) add_detail(gallery, overview, best.runs, 1);
    else add_detail(gallery, overview, firsts, first_count);
}

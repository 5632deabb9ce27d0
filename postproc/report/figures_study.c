#include "postproc/draw/map.h"
#include "postproc/draw/plate.h"
#include "postproc/report/figures.h"
#include "postproc/report/words.h"

enum { MOST_RANKED = 60 };

static int by_peak(const void *first, const void *second) {
    float a = ((const RowSummary *)first)->measure[0], b = ((const RowSummary *)second)->measure[0];
    return (a > b) - (a < b);
}

static void add_ranking(Gallery *gallery, const Overview *overview) {
    g_autoptr(GArray) sorted = g_array_copy(overview->summaries);
    g_array_sort(sorted, by_peak);
    const RowSummary *summaries = (RowSummary *)(void *)sorted->data;
    int count = (int)MIN(sorted->len, MOST_RANKED);
    gallery_admit(gallery, "variants of the ranking, the coolest,", count, (int)sorted->len);
    Chart *chart =
        chart_create(count && !isnan(summaries->band[0]) ? "Ranking, with the peak's 90% band"
                                                         : "Ranking by the peak",
                     "Temperature (°C)", NULL);
    for (int i = 0; i < count; i++) {
        g_autofree char *name = g_strconcat(overview->variants->pdata[summaries[i].variant],
                                            summaries[i].invalid ? " (invalid)" : NULL, NULL);
        chart_row(chart, name);
    }
    for (int m = 0; m < 3 && count; m++) {
        chart_trace(chart, term_of(overview->measures[m]).name, TRACE_DOTS);
        for (int i = 0; i < count; i++) {
            chart_point(chart, summaries[i].measure[m], i);
            if (!m) chart_bar(chart, true, summaries[i].band[0], summaries[i].band[1]);
        }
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
        if (!chart)
            chart_trace(chart = chart_create("Against the baseline, with 90% bands", label, NULL),
                        "", TRACE_DOTS);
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

static void add_rake(Gallery *gallery, const json_t *row, const char *role, int number,
                     const Levels *levels) {
    const json_t *time = result_find(row, ROW_PICTURES ".time");
    g_autofree char *whose = gallery_whose(row), *id = g_strdup_printf("rake-%d", number),
                    *what = g_strdup_printf(time ? "%s %.0f °C, drawn at %.3g s" : "%s %.0f °C",
                                            role, overview_peak(row), json_number_value(time)),
                    *title = gallery_title(what, whose, NULL);
    gallery_add(
        gallery, number ? "rake" : "rake-coolest", number,
        plate_of_map(result_find(row, ROW_PICTURES ".rake"), id, title, levels, &gallery->style));
}

/* The hottest run of each variant, and the coolest of all if they are swept; all on one scale. */
static void add_rakes(Gallery *gallery, const Overview *overview) {
    bool swept = overview->summaries->len > overview->variants->len;
    double found[2] = {INFINITY, -INFINITY}, unreal[2] = {INFINITY, -INFINITY};
    size_t index = 0;
    json_t *row = NULL;
    map_widen(result_find(overview->coolest, ROW_PICTURES ".rake"), found);
    json_array_foreach(overview->hottest, index, row) map_widen(
        result_find(row, ROW_PICTURES ".rake"),
        overview_counts(overview, json_is_false(json_object_get(row, "valid"))) ? found : unreal);
    if (!(found[0] <= found[1])) return;
    Levels levels = levels_even(found, gallery->style.temperature, "°C");
    levels.passed[1] |= unreal[1] > levels.at[levels.count];
    json_array_foreach(overview->hottest, index, row)
        add_rake(gallery, row,
                 !swept ? "Peak"
                 : overview->invalid && !json_is_false(json_object_get(row, "valid"))
                     ? "Hottest valid run, peak"
                     : "Hottest run, peak",
                 (int)index + 1, &levels);
    if (swept) add_rake(gallery, overview->coolest, "Coolest run, peak", 0, &levels);
}

static json_t *rows_with(const json_t *rows, const char *path) {
    json_t *found = json_array(), *row = NULL;
    size_t index = 0;
    json_array_foreach(rows, index, row) if (result_find(row, path)) json_array_append(found, row);
    return found;
}

/* All of a short study's runs, or else the first of each variant. */
static void add_series(Gallery *gallery, const Overview *overview, const json_t *firsts,
                       const char *series) {
    g_autoptr(json_t) rows =
        rows_with(overview->count <= MOST_SERIES ? overview->rows : firsts, series);
    figures_add_series(gallery, rows, series);
    g_autofree char *things = g_strdup_printf("runs with a series \"%s\"", series);
    if (json_array_size(rows) && overview->count > MOST_SERIES)
        gallery_admit(gallery, things, (int)json_array_size(rows), (int)overview->summaries->len);
}

void figures_of_study(Gallery *gallery, const Overview *overview) {
    g_autoptr(json_t) firsts = rows_with(overview->rows, ROW_PICTURES ".first"),
                      featured = rows_with(firsts, ROW_PICTURES ".tool"),
                      searches = rows_with(overview->count <= MOST_SERIES ? overview->rows : firsts,
                                           ROW_PICTURES ".limits");
    gallery_admit(gallery, "variants' maps and profiles", MAPPED_VARIANTS,
                  (int)overview->variants->len);
    gallery->heading = overview->compared->len ? "Against the readings" : "Comparison";
    for (size_t i = 0; i < json_array_size(searches); i++)
        figures_add_limits(gallery, json_array_get(searches, i), (int)i + 1);
    if (json_array_size(searches))
        gallery_admit(gallery, "searches' limits", (int)json_array_size(searches),
                      (int)overview->summaries->len);
    figures_add_agreement(gallery, overview);
    if (!overview->compared->len && !overview->axis_count && overview->variants->len > 1 &&
        !json_array_size(searches))
        add_ranking(gallery, overview);
    if (overview->count <= OVERVIEW_WHOLE_ROWS) add_verdicts(gallery, overview->rows);
    figures_add_sweep(gallery, overview);
    for (const char *const *series = (const char *[]){"schedule", "stations", "history", NULL};
         *series && !overview->compared->len; series++)
        add_series(gallery, overview, firsts, *series);
    gallery->heading = "Stress and wear";
    figures_add_stress_and_wear(gallery, firsts);
    gallery->heading = overview->axis_count ? "Profiles, at the first setting" : "Profiles";
    figures_add_profiles(gallery, firsts);
    figures_add_series(gallery, firsts, "profile");
    gallery->heading = "Rake faces, on one colour scale";
    add_rakes(gallery, overview);
    const json_t *shown = json_array_get(featured, 0);
    g_autofree char *whose = gallery_whose(shown);
    gallery->heading = "One run in detail";
    if (!shown && overview->summaries->len)
        g_ptr_array_add(
            gallery->omissions,
            g_strdup("The run to be drawn in detail failed, or was made without its pictures."));
    if (shown) figures_add_views(gallery, shown, whose);
    if (shown) figures_add_heat(gallery, shown, whose);
}

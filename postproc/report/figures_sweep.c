#include "postproc/draw/bands.h"
#include "postproc/report/figures.h"
#include "postproc/report/tables.h"
#include "postproc/report/words.h"

enum {
    MOST_LINES = 12,
    MOST_ROWS = 60,
    LEAST_LATTICE_SIDE = 3,
    MOST_LATTICE_SIDE = 200,
    MOST_COMPARED = 6
};

/* Runs that differ only along one axis. */
typedef struct {
    const RowSummary *first;
    int count;
} SweepLine;

/* One result against one axis. */
typedef struct {
    const Overview *overview;
    int along;
    int measure, compared; /* one of them is -1 */
    const char *name;      /* of the result */
    GArray *summaries, *lines;
} Plot;

/* Orders by all that is held along a line. */
static int compare_held(const RowSummary *a, const RowSummary *b, int along) {
    if (a->variant != b->variant) return a->variant - b->variant;
    for (int i = 0; i < OVERVIEW_AXES; i++)
        if (i != along && a->input[i] != b->input[i]) return a->input[i] < b->input[i] ? -1 : 1;
    return 0;
}

static int by_line(const void *first, const void *second, void *along) {
    const RowSummary *a = first, *b = second;
    int axis = *(int *)along, held = compare_held(a, b, axis);
    if (held) return held;
    return (a->input[axis] > b->input[axis]) - (a->input[axis] < b->input[axis]);
}

static SweepLine *line_at(const Plot *plot, guint index) {
    return &g_array_index(plot->lines, SweepLine, index);
}

/* Unless `held`, each variant's runs are one cloud. */
static void find_lines(Plot *plot, bool held) {
    g_array_set_size(plot->lines, 0);
    for (guint i = 0; i < plot->summaries->len; i++) {
        const RowSummary *item = &g_array_index(plot->summaries, RowSummary, i);
        bool starts_line = i == 0 || item[-1].variant != item->variant;
        if (!starts_line && held) starts_line = compare_held(item - 1, item, plot->along) != 0;
        if (starts_line) g_array_append_vals(plot->lines, &(SweepLine){item, 0}, 1);
        line_at(plot, plot->lines->len - 1)->count++;
    }
}

static Plot plot_create(const Overview *overview, int along, int measure, int compared,
                        const char *name) {
    Plot plot = {overview,
                 along,
                 measure,
                 compared,
                 name,
                 g_array_new(FALSE, FALSE, sizeof(RowSummary)),
                 g_array_new(FALSE, FALSE, sizeof(SweepLine))};
    for (guint i = 0; i < overview->summaries->len; i++) {
        const RowSummary *item = overview_summary(overview, i);
        bool shown =
            compared < 0 ? overview_counts(overview, item->invalid) : item->compared == compared;
        if (shown) g_array_append_vals(plot.summaries, item, 1);
    }
    g_array_sort_with_data(plot.summaries, by_line, &along);
    find_lines(&plot, true);
    return plot;
}

/* Lines of one point are left to the other axes, where any line is longer. Returns whether any is.
 */
static bool keep_long_lines(Plot *plot) {
    guint kept = 0;
    for (guint i = 0; i < plot->lines->len; i++)
        if (line_at(plot, i)->count > 1) *line_at(plot, kept++) = *line_at(plot, i);
    if (kept) g_array_set_size(plot->lines, kept);
    return kept;
}

/* Keeps every variant if it can, and of each an even choice of lines with the first and the last.
 */
static void thin(Plot *plot, guint most) {
    guint count = plot->lines->len, kept = 0, each = MAX(most / plot->overview->variants->len, 1);
    if (count <= most) return;
    for (guint from = 0, to = 0; from < count && kept < MAX(most, CHART_NAMES); from = to) {
        while (to < count &&
               line_at(plot, to)->first->variant == line_at(plot, from)->first->variant)
            to++;
        for (guint k = 0, own = MIN(MIN(each, PALETTE), to - from); k < own; k++)
            *line_at(plot, kept++) = *line_at(plot, from + k * (to - from - 1) / MAX(own - 1, 1));
    }
    g_array_set_size(plot->lines, kept);
}

/* `place` is along the axis, or the row in a chart of rows. The ends of the bar may be NAN. */
static void add_point(Chart *chart, const Plot *plot, double place, double value, double low,
                      double high) {
    bool rows = plot->overview->axes[plot->along].texts->len;
    if (rows) chart_point(chart, value, place);
    else chart_point(chart, place, value);
    chart_bar(chart, rows, low, high);
}

static void add_computed(Chart *chart, const Plot *plot, const RowSummary *item, double place,
                         double factor) {
    double value = factor * (plot->compared < 0 ? item->measure[plot->measure] : item->predicted);
    if (plot->measure == MEASURE_PEAK)
        add_point(chart, plot, place, value, item->band[0], item->band[1]);
    else add_point(chart, plot, place, value, NAN, NAN);
}

static void add_measured(Chart *chart, const Plot *plot, const RowSummary *item, double place,
                         double factor) {
    double value = factor * item->measured, half = factor * item->spread;
    add_point(chart, plot, place, value, value - half, value + half);
}

static Phrase invalid_note(const Overview *overview) {
    Phrase note = {""};
    if (overview->invalid)
        g_snprintf(note.text, sizeof note.text,
                   overview_counts(overview, true) ? " (all invalid)"
                                                   : " (invalid runs left out: %d)",
                   overview->invalid);
    return note;
}

static char *plot_title(const Plot *plot, guint lines) {
    GString *title = g_string_new(words_capital(term_of(plot->name).name).text);
    g_string_append_printf(title, " against %s",
                           term_of(plot->overview->axes[plot->along].key).name);
    if (plot->compared >= 0) g_string_append(title, " (open marks: measured)");
    else g_string_append(title, invalid_note(plot->overview).text);
    if (plot->lines->len < lines)
        g_string_append_printf(title, " (%u of %u series; runs.csv has all)", plot->lines->len,
                               lines);
    return g_string_free(title, FALSE);
}

static Phrase value_label(const Plot *plot) {
    return g_str_equal(term_of(plot->name).unit, "°C") ? (Phrase){"Temperature (°C)"}
                                                       : words_label(plot->name);
}

/* A row for each category, or for each line if those are more. */
static Chart *chart_of_categories(Plot *plot) {
    const GPtrArray *texts = plot->overview->axes[plot->along].texts;
    const char *key = plot->overview->axes[plot->along].key;
    bool by_line = plot->lines->len > texts->len && texts->len <= CHART_NAMES;
    guint lines = plot->lines->len;
    thin(plot, by_line ? MOST_ROWS : MOST_LINES);
    g_autofree char *title = plot_title(plot, lines);
    Chart *chart = chart_create(title, value_label(plot).text, NULL);
    double factor = term_of(plot->name).factor;
    if (!by_line)
        for (guint i = 0; i < texts->len; i++)
            chart_row(chart, words_category(key, texts->pdata[i]).text);
    for (guint i = 0; i < plot->lines->len; i++) {
        const SweepLine *line = line_at(plot, i);
        g_autofree char *name = tables_summary_name(plot->overview, line->first, plot->along, true);
        if (by_line) chart_row(chart, name);
        for (const RowSummary *item = line->first; item < line->first + line->count; item++) {
            guint category = MIN((guint)item->input[plot->along], texts->len - 1);
            Phrase category_name = words_category(key, texts->pdata[category]);
            const char *trace = by_line ? category_name.text : name;
            double row = by_line ? i : category;
            chart_trace(chart, trace, TRACE_DOTS);
            add_computed(chart, plot, item, row, factor);
            if (plot->compared < 0) continue;
            chart_trace(chart, trace, TRACE_MEASURED);
            add_measured(chart, plot, item, row, factor);
        }
    }
    return chart;
}

/* Lines where the other keys repeat; dots where they were sampled. */
static Chart *chart_of_numbers(Plot *plot) {
    bool joined = (plot->compared >= 0 || plot->lines->len * 1.5 <= plot->summaries->len) &&
                  keep_long_lines(plot);
    if (!joined) find_lines(plot, false);
    guint lines = plot->lines->len;
    thin(plot, MOST_LINES);
    const char *key = plot->overview->axes[plot->along].key;
    g_autofree char *title = plot_title(plot, lines);
    Chart *chart = chart_create(title, words_label(key).text, value_label(plot).text);
    TraceStyle style = TRACE_DOTS;
    if (joined) style = plot->compared < 0 ? TRACE_BOTH : TRACE_LINE;
    double low = INFINITY, high = -INFINITY;
    double x_factor = term_of(key).factor, y_factor = term_of(plot->name).factor;
    for (guint i = 0; i < plot->lines->len; i++) {
        const SweepLine *line = line_at(plot, i);
        g_autofree char *name =
            tables_summary_name(plot->overview, line->first, plot->along, joined);
        const RowSummary *end = line->first + line->count;
        chart_trace(chart, name, style);
        for (const RowSummary *item = line->first; item < end; item++) {
            add_computed(chart, plot, item, x_factor * item->input[plot->along], y_factor);
            low = fmin(low, item->input[plot->along]);
            high = fmax(high, item->input[plot->along]);
        }
        if (plot->compared < 0) continue;
        chart_trace(chart, name, TRACE_MEASURED);
        for (const RowSummary *item = line->first; item < end; item++)
            add_measured(chart, plot, item, x_factor * item->input[plot->along], y_factor);
    }
    chart_set_logarithmic_x(chart, low > 0 && high > 30 * low);
    return chart;
}

static void add_plot(Gallery *gallery, const char *name, Plot plot) {
    bool categories = plot.overview->axes[plot.along].texts->len;
    if (plot.summaries->len)
        gallery_add_chart(gallery, name, plot.along + 1,
                          categories ? chart_of_categories(&plot) : chart_of_numbers(&plot));
    g_array_unref(plot.summaries);
    g_array_unref(plot.lines);
}

static int by_value(const void *first, const void *second) {
    return (*(const double *)first > *(const double *)second) -
           (*(const double *)first < *(const double *)second);
}

static GArray *distinct_inputs(const Overview *overview, int axis) {
    GArray *values = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < overview->summaries->len && values->len <= MOST_LATTICE_SIDE; i++) {
        double value = overview_summary(overview, i)->input[axis];
        if (!g_array_binary_search(values, &value, by_value, NULL))
            g_array_sort(g_array_append_val(values, value), by_value);
    }
    return values;
}

/* Fills a lattice for each variant, with any further keys at their first values. */
static void fill_lattices(const Overview *overview, GArray *xs, GArray *ys, int variants,
                          float *values, double found[2]) {
    const RowSummary *first = overview_summary(overview, 0);
    for (const RowSummary *item = first; item < first + overview->summaries->len; item++) {
        guint column = 0, row = 0;
        bool shown = item->variant < variants && overview_counts(overview, item->invalid);
        for (int i = 2; i < OVERVIEW_AXES; i++) shown &= item->input[i] == first->input[i];
        if (!shown || !g_array_binary_search(xs, &(double){item->input[0]}, by_value, &column) ||
            !g_array_binary_search(ys, &(double){item->input[1]}, by_value, &row))
            continue;
        values[((guint)item->variant * ys->len + row) * xs->len + column] = item->measure[0];
        found[0] = fmin(found[0], item->measure[0]);
        found[1] = fmax(found[1], item->measure[0]);
    }
}

/* Only of a grid: between scattered or few points, a map would be invention. */
static void add_lattices(Gallery *gallery, const Overview *overview) {
    g_autoptr(GArray) xs = distinct_inputs(overview, 0), ys = distinct_inputs(overview, 1);
    guint cells = xs->len * ys->len, variants = MIN(overview->variants->len, MAPPED_VARIANTS);
    if (MIN(xs->len, ys->len) < LEAST_LATTICE_SIDE || MAX(xs->len, ys->len) > MOST_LATTICE_SIDE ||
        cells * overview->variants->len > (guint)overview->count || overview->axes[0].texts->len ||
        overview->axes[1].texts->len)
        return;
    g_autofree float *values = g_new(float, (size_t)cells *variants);
    for (guint i = 0; i < cells * variants; i++) values[i] = NAN;
    double found[2] = {INFINITY, -INFINITY};
    fill_lattices(overview, xs, ys, (int)variants, values, found);
    if (!(found[0] <= found[1])) return;
    Phrase labels[2];
    for (int axis = 0; axis < 2; axis++) {
        GArray *places = axis ? ys : xs;
        double factor = term_of(overview->axes[axis].key).factor;
        labels[axis] = words_label(overview->axes[axis].key);
        for (guint i = 0; i < places->len; i++) g_array_index(places, double, i) *= factor;
    }
    Levels levels = levels_even(found, gallery->style.temperature, "°C");
    g_autofree char *what =
        g_strdup_printf("Peak temperature over %u × %u runs%s%s", xs->len, ys->len,
                        overview->axis_count > 2 ? ", with other keys at their first values" : "",
                        invalid_note(overview).text);
    for (guint variant = 0; variant < variants; variant++) {
        g_autofree char *title = gallery_title(what, overview->variants->pdata[variant], NULL);
        ValueGrid lattice = {(int)xs->len, (int)ys->len, values + (size_t)variant * cells,
                             (double *)(void *)xs->data, (double *)(void *)ys->data};
        gallery_add(gallery, "sweep-map", (int)variant + 1,
                    bands_of_lattice(&lattice, title,
                                     (const char *[]){labels[0].text, labels[1].text}, &levels,
                                     &gallery->style));
    }
}

void figures_add_sweep(Gallery *gallery, const Overview *overview) {
    static const char *const figures[OVERVIEW_MEASURES] = {[MEASURE_PEAK] = "sweep-peak",
                                                           [MEASURE_CONTACT] = "sweep-reading",
                                                           [MEASURE_PROBE] = "sweep-reading",
                                                           [MEASURE_TENSION] = "sweep-tension",
                                                           [MEASURE_LAYER_STRESS] =
                                                               "sweep-layer-stress",
                                                           [MEASURE_LIFE] = "sweep-life",
                                                           [MEASURE_OBJECTIVE] = "sweep-objective",
                                                           [MEASURE_RANKED] = "sweep-ranked"};
    const Criterion *criterion = &overview->criterion;
    bool ranks = !criterion->of_search &&
                 (overview->effects->len > 0 || !g_str_equal(criterion->name, USUAL_RANK_BY));
    int compared = (int)MIN(overview->compared->len, MOST_COMPARED);
    if (overview->axis_count)
        gallery_admit(gallery, "measured results' curves", compared, (int)overview->compared->len);
    if (overview->axis_count >= 2 && !compared) add_lattices(gallery, overview);
    for (int axis = 0; axis < overview->axis_count; axis++) {
        g_autoptr(GArray) values = distinct_inputs(overview, axis);
        if (values->len < 2) continue;
        for (int i = 0; i < compared; i++) {
            g_autofree char *name = g_strdup_printf("readings-%d", i + 1);
            add_plot(gallery, name,
                     plot_create(overview, axis, -1, i, overview->compared->pdata[i]));
        }
        if (compared) continue;
        for (int m = 0; m < OVERVIEW_MEASURES; m++) {
            const char *name = m == MEASURE_OBJECTIVE ? gallery->objective : overview->measures[m];
            if (m == MEASURE_RANKED && !ranks) continue;
            if (figures[m] && overview->measures[m] &&
                !(m == MEASURE_CONTACT && overview->measures[MEASURE_PROBE]))
                add_plot(gallery, figures[m], plot_create(overview, axis, m, -1, name));
        }
    }
}

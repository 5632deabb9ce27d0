#include "postproc/report/figures.h"
#include "postproc/report/words.h"

enum { MOST_STACKS = 4 };

static double number_at(const json_t *result, const char *path, size_t row) {
    return result_highest(json_array_get(result_find(result, path), row));
}

static size_t rows_of(const json_t *result, const char *series) {
    return series_length(json_object_get(result, series));
}

static bool is_tested(const json_t *result) {
    return result_find(result, "wear.life");
}

static const char *time_label(const json_t *result) {
    return is_tested(result) ? "Cutting time (min)" : "Estimated cutting time (min)";
}

static void add_line(Chart *chart, const char *name, const json_t *result, const char *x,
                     const char *y) {
    chart_trace(chart, name, TRACE_LINE);
    for (size_t i = 0; i < json_array_size(result_find(result, x)); i++)
        chart_point(chart, number_at(result, x, i), number_at(result, y, i));
}

static bool is_same_cut(const json_t *result, size_t test) {
    return json_is_true(json_array_get(result_find(result, "wear_tests.same_cut"), test));
}

/* Those of this very cut. A life lies at the limit of whatever ends it. */
static void add_readings(Chart *chart, const char *name, const json_t *result, const char *end,
                         const char *column) {
    g_autofree char *path = g_strconcat("wear_tests.", column, NULL),
                    *limit = g_strconcat("wear.", end, "_limit", NULL);
    chart_trace(chart, name, TRACE_MEASURED);
    for (size_t i = 0; i < rows_of(result, "wear_tests"); i++) {
        if (!is_same_cut(result, i) ||
            !(fabs(number_at(result, "wear_tests.speed", i) / result_number(result, "wear.speed") -
                   1) < 0.01))
            continue;
        double life = number_at(result, "wear_tests.life", i),
               time = number_at(result, "wear_tests.time", i), wear = number_at(result, path, i);
        if (!isnan(wear)) chart_point(chart, isnan(time) ? life : time, wear);
        else if (g_str_equal(result_text(result, "wear.ended_by"), end))
            chart_point(chart, life, result_number(result, limit));
    }
}

typedef struct {
    const char *name, *title, *label, *end, *column;
} WearChart;

static void add_wear(Gallery *gallery, const WearChart *plan, const DrawnRun *runs, int count) {
    Chart *chart = chart_create(plan->title, time_label(runs->result), plan->label);
    g_autofree char *path = g_strconcat("wear_history.", plan->column, NULL),
                    *limit = g_strconcat("wear.", plan->end, "_limit", NULL);
    double longest = 0, highest = 0;
    for (int i = 0; i < count; i++) {
        const json_t *result = runs[i].result;
        g_autofree char *name = gallery_whose(result);
        add_line(chart, name, result, "wear_history.time", path);
        add_readings(chart, name, result, plan->end, plan->column);
        longest = fmax(longest, result_highest(result_find(result, "wear_history.time")));
        highest = fmax(highest, result_highest(result_find(result, path)));
    }
    /* A limit far above would flatten the curves. */
    if (highest > 0.25 * result_number(runs->result, limit)) {
        chart_trace(chart, "", TRACE_GUIDE);
        chart_point(chart, 0, result_number(runs->result, limit));
        chart_point(chart, longest, result_number(runs->result, limit));
    }
    gallery_add_chart(gallery, plan->name, 0, chart);
}

static void add_stack(Gallery *gallery, const json_t *result, int number) {
    g_autofree char *whose = gallery_whose(result),
                    *title = gallery_title("The stack under the crater", whose, NULL);
    Chart *chart = chart_create(title, time_label(result), "Thickness left (µm)");
    const char *key = NULL;
    json_t *layer = NULL;
    json_object_foreach (json_object_get(result, "wear_history"), key, layer) {
        if (!json_is_object(layer)) continue;
        g_autofree char *path = g_strconcat("wear_history.", key, ".thickness", NULL),
                        *material = g_strconcat("wear.", key, ".material", NULL),
                        *name = g_strconcat(words_zone(key).text, ", ",
                                            result_text(result, material), NULL);
        add_line(chart, name, result, "wear_history.time", path);
    }
    gallery_add_chart(gallery, "wear-stack", number, chart);
}

static void add_taylor(Gallery *gallery, const DrawnRun *runs, int count) {
    Chart *chart = chart_create("Taylor's lines", "Cutting speed (m/min)",
                                is_tested(runs->result) ? "Life (min)" : "Estimated life (min)");
    chart_set_logarithmic_x(chart, true);
    chart_set_logarithmic_y(chart, true);
    for (int i = 0; i < count; i++) {
        const json_t *result = runs[i].result;
        g_autofree char *name = gallery_whose(result);
        add_line(chart, name, result, "wear_taylor.speed",
                 is_tested(result) ? "wear_taylor.life" : "wear_taylor.estimated_life");
        chart_trace(chart, name, TRACE_MEASURED);
        for (size_t test = 0; test < rows_of(result, "wear_tests"); test++)
            if (is_same_cut(result, test))
                chart_point(chart, number_at(result, "wear_tests.speed", test),
                            number_at(result, "wear_tests.life", test));
    }
    gallery_add_chart(gallery, "taylor", 0, chart);
}

void figures_add_life(Gallery *gallery, const DrawnRun *runs, int count) {
    static const WearChart charts[] = {
        {"flank-wear", "Flank wear", "VB (mm)", "flank", "flank_wear"},
        {"crater-wear", "Crater wear", "KT (µm)", "crater", "crater_depth"}};
    g_autofree DrawnRun *worn = g_new(DrawnRun, count + 1);
    int lives = 0, stacks = 0;
    for (int i = 0; i < count; i++)
        if (json_object_get(runs[i].result, "wear_history")) worn[lives++] = runs[i];
    if (!lives) return;
    gallery->heading = "Through the life of the edge";
    for (size_t i = 0; i < G_N_ELEMENTS(charts); i++) add_wear(gallery, &charts[i], worn, lives);
    add_taylor(gallery, worn, lives);
    for (int i = 0; i < lives && stacks < MOST_STACKS; i++)
        if (result_find(worn[i].result, "wear.layer_1"))
            add_stack(gallery, worn[i].result, lives > 1 ? ++stacks : 0);
    figures_add_series(gallery, worn, lives, "wear_history");
}

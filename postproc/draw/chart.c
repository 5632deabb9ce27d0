#include <math.h>

#include "postproc/draw/chart_data.h"
#include "postproc/files/columns.h"

static void trace_clear(void *trace) {
    g_array_unref(((ChartTrace *)trace)->dots);
}

Chart *chart_create(const char *title, const char *x_label, const char *y_label) {
    Chart *chart = g_new(Chart, 1);
    *chart = (Chart){.title = g_strdup(title),
                     .labels = {g_strdup(x_label), g_strdup(y_label)},
                     .names = g_ptr_array_new_with_free_func(g_free),
                     .rows = g_ptr_array_new_with_free_func(g_free),
                     .traces = g_array_new(FALSE, FALSE, sizeof(ChartTrace)),
                     .bar_axis = -1};
    g_array_set_clear_func(chart->traces, trace_clear);
    return chart;
}

void chart_destroy(Chart *chart) {
    g_free(chart->title);
    g_free(chart->labels[0]);
    g_free(chart->labels[1]);
    g_ptr_array_unref(chart->names);
    g_ptr_array_unref(chart->rows);
    g_array_unref(chart->traces);
    g_free(chart);
}

int chart_row(Chart *chart, const char *label) {
    g_ptr_array_add(chart->rows, g_strdup(label));
    return (int)chart->rows->len - 1;
}

void chart_trace(Chart *chart, const char *name, TraceStyle style) {
    guint index = chart->names->len;
    if (*name && !g_ptr_array_find_with_equal_func(chart->names, name, g_str_equal, &index))
        g_ptr_array_add(chart->names, g_strdup(name));
    g_array_append_vals(
        chart->traces,
        &(ChartTrace){*name ? (int)index : -1, style, g_array_new(FALSE, FALSE, sizeof(Dot))}, 1);
}

static GArray *last_dots(const Chart *chart) {
    return g_array_index(chart->traces, ChartTrace, chart->traces->len - 1).dots;
}

void chart_point(Chart *chart, double x, double y) {
    g_array_append_vals(last_dots(chart), &(Dot){{x, y}, {NAN, NAN}}, 1);
}

void chart_bar(Chart *chart, bool along_x, double low, double high) {
    if (!isfinite(low + high)) return;
    GArray *dots = last_dots(chart);
    Dot *dot = &g_array_index(dots, Dot, dots->len - 1);
    dot->bar[0] = low;
    dot->bar[1] = high;
    chart->bar_axis = along_x ? 0 : 1;
}

void chart_set_logarithmic_x(Chart *chart, bool logarithmic) {
    chart->logarithmic_x = logarithmic;
}

void chart_set_logarithmic_y(Chart *chart, bool logarithmic) {
    chart->logarithmic_y = logarithmic;
}

static void append_number(GString *csv, double number) {
    char text[G_ASCII_DTOSTR_BUF_SIZE] = "";
    if (isfinite(number)) g_ascii_formatd(text, sizeof text, "%.7g", number);
    g_string_append(g_string_append_c(csv, ','), text);
}

static void append_word(GString *csv, const char *word) {
    columns_append_text(g_string_append_c(csv, ','), word);
}

static void append_dot(GString *csv, const Chart *chart, const ChartTrace *trace, const Dot *dot) {
    const char *name = trace->name < 0 ? "" : chart->names->pdata[trace->name];
    const char *ending = "";
    if (trace->style == TRACE_MEASURED) ending = *name ? ", measured" : "measured";
    g_autofree char *series = g_strconcat(name, ending, NULL);
    columns_append_text(csv, series);
    if (!chart->labels[1]) append_word(csv, chart->rows->pdata[(int)dot->at[1]]);
    append_number(csv, dot->at[0]);
    if (chart->labels[1]) append_number(csv, dot->at[1]);
    if (chart->bar_axis >= 0) {
        append_number(csv, dot->bar[0]);
        append_number(csv, dot->bar[1]);
    }
    g_string_append_c(csv, '\n');
}

char *chart_csv(const Chart *chart) {
    GString *csv = g_string_new(chart->labels[1] ? "series" : "series,row");
    append_word(csv, chart->labels[0]);
    if (chart->labels[1]) append_word(csv, chart->labels[1]);
    g_string_append(csv, chart->bar_axis < 0 ? "\n" : ",low,high\n");
    gsize head = csv->len;
    for (guint t = 0; t < chart->traces->len; t++) {
        const ChartTrace *trace = &g_array_index(chart->traces, ChartTrace, t);
        if (trace->style == TRACE_GUIDE) continue;
        for (guint i = 0; i < trace->dots->len; i++) {
            const Dot *dot = &g_array_index(trace->dots, Dot, i);
            if (isfinite(dot->at[0] + dot->at[1])) append_dot(csv, chart, trace, dot);
        }
    }
    return g_string_free(csv, csv->len == head);
}

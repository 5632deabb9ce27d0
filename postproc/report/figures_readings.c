#include "postproc/report/figures.h"
#include "postproc/report/words.h"

enum { MOST_CURVES = 12 };

static void add_parity(Gallery *gallery, const Overview *overview, int compared) {
    Term term = term_of(overview->compared->pdata[compared]);
    bool spread = false;
    for (guint i = 0; i < overview->summaries->len; i++) {
        const RowSummary *item = overview_summary(overview, i);
        spread |= item->compared == compared && item->spread > 0;
    }
    g_autofree char *title = g_strdup_printf("%s: predicted against measured%s",
                                             words_capital(term.name).text,
                                             spread ? " (bars: ±1 deviation)" : ""),
                    *measured =
                        g_strdup_printf(*term.unit ? "Measured (%s)" : "Measured", term.unit),
                    *predicted =
                        g_strdup_printf(*term.unit ? "Predicted (%s)" : "Predicted", term.unit);
    Chart *chart = chart_create(title, measured, predicted);
    double ends[2] = {NAN, NAN};
    int variant = -1;
    for (guint i = 0; i < overview->summaries->len; i++) {
        const RowSummary *item = overview_summary(overview, i);
        if (item->compared != compared) continue;
        if (item->variant != variant) {
            variant = item->variant;
            chart_trace(chart, overview->variants->pdata[variant], TRACE_DOTS);
        }
        double x = term.factor * item->measured, y = term.factor * item->predicted,
               half = term.factor * item->spread;
        chart_point(chart, x, y);
        chart_bar(chart, true, x - half, x + half);
        ends[0] = fmin(ends[0], fmin(x, y));
        ends[1] = fmax(ends[1], fmax(x, y));
    }
    chart_trace(chart, "", TRACE_GUIDE);
    for (int i = 0; i < 2; i++) chart_point(chart, ends[i], ends[i]);
    gallery_add_chart(gallery, "parity", compared ? compared + 1 : 0, chart);
}

static void add_points(Chart *chart, const json_t *curve, const char *key, double factor) {
    const json_t *times = json_object_get(curve, "time"), *values = json_object_get(curve, key);
    for (size_t i = 0; i < json_array_size(times); i++)
        chart_point(chart, json_number_value(json_array_get(times, i)),
                    factor * result_highest(json_array_get(values, i)));
}

static void add_curve(Gallery *gallery, const json_t *row, int number) {
    const json_t *curve = json_object_get(row, "curve");
    const char *name = result_text(row, "comparison.name");
    Term term = term_of(name);
    g_autofree char *whose = gallery_whose(row),
                    *what = g_strdup_printf("%s, logged (circles) and predicted",
                                            words_capital(term.name).text),
                    *title = gallery_title(what, whose, NULL);
    Chart *chart =
        chart_create(title, "Time on the log's clock (s)",
                     g_str_equal(term.unit, "°C") ? "Temperature (°C)" : words_label(name).text);
    chart_trace(chart, "", TRACE_MEASURED);
    add_points(chart, curve, "measured", term.factor);
    chart_trace(chart, "predicted", TRACE_LINE);
    add_points(chart, curve, "predicted", term.factor);
    gallery_add_chart(gallery, "curve", number, chart);
}

void figures_add_agreement(Gallery *gallery, const Overview *overview) {
    int curves = 0;
    for (size_t i = 0; i < json_array_size(overview->rows); i++) {
        const json_t *row = json_array_get(overview->rows, i);
        if (!json_object_get(row, "curve")) continue;
        curves++;
        if (curves <= MOST_CURVES) add_curve(gallery, row, curves);
    }
    if (curves) {
        gallery_admit(gallery, "logged curves", MIN(curves, MOST_CURVES),
                      (int)overview->summaries->len);
        return; /* the mean of a curve says little of it, so there is no chart of parity */
    }
    for (guint i = 0; i < overview->compared->len; i++) add_parity(gallery, overview, (int)i);
}

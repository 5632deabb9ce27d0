#include <math.h>

#include "base/text.h"
#include "postproc/draw/chart_data.h"

enum { MOST_POINTS = 1500, MOST_MARKED = 40, LEFT = 62, BELOW = 44, LEGEND_STEP = 15 };

static bool is_drawn(const Dot *dot, const Scale scales[2]) {
    return isfinite(dot->at[0] + dot->at[1]) && (!scales[0].logarithmic || dot->at[0] > 0) &&
           (!scales[1].logarithmic || dot->at[1] > 0);
}

static void widen(Scale *scale, double value) {
    scale->low = fmin(scale->low, value);
    scale->high = fmax(scale->high, value);
}

static bool fit_scales(const Chart *chart, Scale scales[2]) {
    bool any = false, bars = false;
    for (guint t = 0; t < chart->traces->len; t++) {
        const ChartTrace *trace = &g_array_index(chart->traces, ChartTrace, t);
        for (guint i = 0; i < trace->dots->len; i++) {
            const Dot *dot = &g_array_index(trace->dots, Dot, i);
            if (!is_drawn(dot, scales)) continue;
            any |= trace->style != TRACE_GUIDE;
            bars |= trace->style == TRACE_BARS;
            for (int k = 0; k < 2; k++) {
                widen(&scales[k], dot->at[k]);
                widen(&scales[MAX(chart->bar_axis, 0)], dot->bar[k]);
            }
        }
    }
    if (bars) widen(scales, 0);
    if (bars) scales->high += 0.14 * (scales->high - scales->low); /* for their numbers */
    for (Scale *scale = scales; scale < scales + 2; scale++) {
        double margin =
            fmax(0.04 * (scale->high - scale->low), fmax(1e-3 * fabs(scale->high), 1e-9));
        if (!bars || scale->low != 0)
            scale->low = scale->logarithmic ? scale->low / 1.1 : scale->low - margin;
        scale->high = scale->logarithmic ? scale->high * 1.1 : scale->high + margin;
    }
    if (!chart->labels[1]) {
        scales[1].low = chart->rows->len - 0.4;
        scales[1].high = -0.6;
    }
    return any;
}

/* Of each run of points that a long line must drop, the one furthest from the last drawn stays,
 * so that peaks survive. */
static const Dot *pick(const ChartTrace *trace, guint from, guint every, const Dot *last) {
    const Dot *dots = &g_array_index(trace->dots, Dot, 0), *chosen = &dots[from];
    if (!last || trace->style == TRACE_DOTS) return chosen;
    for (guint i = from + 1; i < MIN(from + every, trace->dots->len); i++)
        if (fabs(dots[i].at[1] - last->at[1]) > fabs(chosen->at[1] - last->at[1]))
            chosen = &dots[i];
    return chosen;
}

static const char *dashes_of(int name) {
    static const char *const dashes[] = {"", " stroke-dasharray=\"7 4\"",
                                         " stroke-dasharray=\"1 4\""};
    return dashes[MAX(name, 0) / PALETTE % 3];
}

/* Each round of the colours has its own shape: a circle, a square, a triangle. */
static void append_marker(GString *path, int name, double x, double y, double size) {
    int shape = MAX(name, 0) / PALETTE % 3;
    if (shape == 0)
        g_string_append_printf(path, "M%.1f %.1fa%g %g 0 1 0 .01 0z", x, y - size, size, size);
    else if (shape == 1)
        g_string_append_printf(path, "M%.1f %.1fh%gv%gh-%gz", x - size, y - size, 2 * size,
                               2 * size, 2 * size);
    else
        g_string_append_printf(path, "M%.1f %.1fl%g %gh-%gz", x, y - size, size, 2 * size,
                               2 * size);
}

static void append_error_bar(GString *path, const Dot *dot, int axis, const Scale scales[2]) {
    if (isnan(dot->bar[0])) return;
    int other = 1 - axis;
    double from = scale_place(scales + axis, dot->bar[0]),
           length = scale_place(scales + axis, dot->bar[1]) - from,
           across = scale_place(scales + other, dot->at[other]) - 3;
    if (axis) g_string_append_printf(path, "M%.1f %.1fh6m-3 0v%.1fm-3 0h6", across, from, length);
    else g_string_append_printf(path, "M%.1f %.1fv6m0-3h%.1fm0-3v6", from, across, length);
}

static void draw_bars(GString *svg, const ChartTrace *trace, const Scale scales[2]) {
    double zero = scale_place(scales, 0),
           height = fmin(0.7 * (scale_place(scales + 1, 1) - scale_place(scales + 1, 0)), 26);
    for (guint i = 0; i < trace->dots->len; i++) {
        const Dot *dot = &g_array_index(trace->dots, Dot, i);
        if (!is_drawn(dot, scales)) continue;
        double x = scale_place(scales, dot->at[0]), y = scale_place(scales + 1, dot->at[1]);
        g_string_append_printf(svg, "<path d=\"M%.1f %.1fH%.1fv%.1fH%.1fz\" fill=\"%s\"/>", zero,
                               y - height / 2, x, height, zero, svg_colour(MAX(trace->name, 0)));
        svg_text(svg, fmax(x, zero) + 5, y + 4, SVG_HALO, text_rounded(dot->at[0], 3).text, 90);
    }
}

static void draw_trace(GString *svg, const Chart *chart, const ChartTrace *trace,
                       const Scale scales[2]) {
    TraceStyle style = trace->style;
    bool lined = style == TRACE_LINE || style == TRACE_BOTH || style == TRACE_GUIDE,
         marked = !lined || (style == TRACE_BOTH && trace->dots->len <= MOST_MARKED);
    const char *colour = svg_colour(MAX(trace->name, 0));
    if (style == TRACE_GUIDE) colour = "#777";
    else if (style == TRACE_MEASURED && trace->name < 0) colour = "#444";
    double size = lined ? 2.2 : 3.5;
    if (trace->dots->len > 100) size = 1.3;
    g_autoptr(GString) line = g_string_new(NULL), dots = g_string_new(NULL),
                       bars = g_string_new(NULL);
    /* In a row, dots of equal value would hide each other. */
    Scale own[2] = {scales[0], scales[1]};
    if (!chart->labels[1] && trace->name >= 0 && chart->names->len <= 3) {
        double shift = 4 * (trace->name - (chart->names->len - 1) / 2.0);
        own[1].from += shift;
        own[1].to += shift;
    }
    scales = own;
    const Dot *last = NULL;
    for (guint i = 0, every = trace->dots->len / MOST_POINTS + 1; i < trace->dots->len;
         i += every) {
        const Dot *dot = pick(trace, i, every, last);
        bool joined = last;
        last = is_drawn(dot, scales) ? dot : NULL;
        if (!last) continue;
        double x = scale_place(scales, dot->at[0]), y = scale_place(scales + 1, dot->at[1]);
        if (lined) g_string_append_printf(line, "%c%.1f %.1f", joined ? ' ' : 'M', x, y);
        if (marked) append_marker(dots, trace->name, x, y, size);
        append_error_bar(bars, dot, MAX(chart->bar_axis, 0), scales);
    }
    g_string_append_printf(
        svg, "<g fill=\"none\" stroke=\"%s\" stroke-linecap=\"round\" stroke-linejoin=\"round\">",
        colour);
    if (line->len)
        g_string_append_printf(svg, "<path d=\"%s\" stroke-width=\"%d\"%s/>", line->str,
                               style == TRACE_GUIDE ? 1 : 2,
                               dashes_of(style == TRACE_GUIDE ? PALETTE : trace->name));
    if (bars->len) g_string_append_printf(svg, "<path d=\"%s\"/>", bars->str);
    if (dots->len)
        g_string_append_printf(svg, "<path d=\"%s\" fill=\"%s\" stroke-width=\"%g\"/>", dots->str,
                               style == TRACE_MEASURED ? "#fff" : colour, size < 2 ? 0.7 : 1.3);
    g_string_append(svg, "</g>\n");
}

static void draw_key(GString *svg, const Chart *chart, int name, double x, double y) {
    bool lined = false;
    for (guint t = 0; t < chart->traces->len; t++) {
        const ChartTrace *trace = &g_array_index(chart->traces, ChartTrace, t);
        lined |= trace->name == name && (trace->style == TRACE_LINE || trace->style == TRACE_BOTH);
    }
    g_string_append(svg, "<path d=\"");
    if (lined) g_string_append_printf(svg, "M%.0f %.0fh18", x, y);
    else append_marker(svg, name, x + 11, y, 3);
    g_string_append_printf(svg, "\" stroke=\"%s\" fill=\"%s\" stroke-width=\"2.5\"%s/>",
                           svg_colour(name), svg_colour(name), lined ? dashes_of(name) : "");
}

/* Returns its height. With no `svg`, it is only measured. */
static double draw_legend(GString *svg, const Chart *chart, double width, double top) {
    double x = 8, y = chart->names->len ? LEGEND_STEP : 0;
    for (guint i = 0; i < chart->names->len; i++) {
        double room = fmin(svg_text_width(chart->names->pdata[i]), width - 34);
        if (x > 8 && x + 22 + room > width) {
            x = 8;
            y += LEGEND_STEP;
        }
        if (svg) draw_key(svg, chart, (int)i, x, top + y - 9);
        if (svg)
            svg_text(svg, x + 22, top + y - 5, "font-size=\"12\"", chart->names->pdata[i], room);
        x += 32 + room;
    }
    return y + 4;
}

static double rows_width(const Chart *chart, double width) {
    double widest = 0;
    for (guint i = 0; i < chart->rows->len; i++)
        widest = fmax(widest, svg_text_width(chart->rows->pdata[i]));
    return fmin(widest, 0.55 * width);
}

char *chart_svg(const Chart *chart, const Style *style) {
    double width = style->width, height = style->height, labels = rows_width(chart, width),
           title = svg_title_height(chart->title, width),
           top = title + draw_legend(NULL, chart, width, title),
           least = chart->labels[1] ? 0.55 * height : 16.0 * chart->rows->len;
    if (!chart->labels[1] && !style->height_given)
        height = fmin(height, top + BELOW + 40.0 * chart->rows->len);
    height = fmax(height,
                  top + BELOW + (style->height_given ? fmax(60, 11.0 * chart->rows->len) : least));
    Scale scales[2] = {
        {chart->labels[0], INFINITY, -INFINITY, chart->logarithmic_x,
         chart->labels[1] ? LEFT : labels + 12, width - 22},
        {chart->labels[1], INFINITY, -INFINITY, chart->logarithmic_y, height - BELOW, top}};
    if (!fit_scales(chart, scales)) return NULL;
    GString *svg = svg_begin(chart->title, width, height);
    draw_legend(svg, chart, width, title);
    svg_axes(svg, scales, scales + 1, true);
    for (guint i = 0; i < chart->rows->len; i++) {
        double y = scale_place(scales + 1, i);
        g_string_append_printf(svg, "<path d=\"M%.0f %.1fH%.0f\" stroke=\"#eee\"/>",
                               scales->from + 1, y, scales->to - 1);
        svg_text(svg, scales->from - 6, y + 4, "text-anchor=\"end\" font-size=\"12\"",
                 chart->rows->pdata[i], labels);
    }
    for (guint t = 0; t < chart->traces->len; t++) {
        const ChartTrace *trace = &g_array_index(chart->traces, ChartTrace, t);
        if (trace->style == TRACE_BARS) draw_bars(svg, trace, scales);
        else draw_trace(svg, chart, trace, scales);
    }
    return svg_end(svg);
}

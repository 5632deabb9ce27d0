#include "postproc/draw/svg.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

enum { TITLE_LINES = 3, TITLE_STEP = 16 };

void markup_append(GString *out, const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    for (char *at = valid; *at; at++)
        if (g_ascii_iscntrl(*at) && *at != '\n') *at = ' '; /* XML has no way to write these */
    g_autofree char *escaped = g_markup_escape_text(valid, -1);
    g_string_append(out, escaped);
}

/* Bold letters are wider, and more so in DejaVu, which stands in for Helvetica on bare systems. */
static GStrv wrap_title(const char *title, double width) {
    GStrv lines = g_new0(char *, TITLE_LINES + 1);
    g_autofree char *valid = g_utf8_make_valid(title, -1);
    long most = (long)((width - 12) / (1.18 * LETTER_WIDTH));
    const char *rest = valid;
    for (int i = 0; *rest && i < TITLE_LINES; i++) {
        const char *end = rest + strlen(rest);
        if (i + 1 < TITLE_LINES && g_utf8_strlen(rest, -1) > most) {
            end = g_utf8_offset_to_pointer(rest, most);
            const char *space = g_strrstr_len(rest, end - rest + 1, " ");
            if (space && space > rest) end = space;
        }
        lines[i] = g_strndup(rest, (gsize)(end - rest));
        rest = *end == ' ' ? end + 1 : end;
    }
    return lines;
}

double svg_title_height(const char *title, double width) {
    g_auto(GStrv) lines = wrap_title(title, width);
    return 8 + TITLE_STEP * g_strv_length(lines);
}

GString *svg_begin(const char *title, double width, double height) {
    GString *svg = g_string_new(NULL);
    g_string_append_printf(
        svg,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.4gmm\" height=\"%.4gmm\" "
        "viewBox=\"0 0 %.5g %.5g\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" "
        "font-size=\"13\" fill=\"#222\"><title>",
        width / UNITS_PER_MM, height / UNITS_PER_MM, width, height);
    markup_append(svg, title);
    g_string_append(svg, "</title><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    g_auto(GStrv) lines = wrap_title(title, width);
    for (int i = 0; lines[i]; i++)
        svg_text(svg, 8, TITLE_STEP * (i + 1), "font-weight=\"bold\"", lines[i], width - 12);
    return svg;
}

char *svg_end(GString *svg) {
    return g_string_free(g_string_append(svg, "</svg>\n"), FALSE);
}

static double letter_width(const char *at) {
    if (strchr(" .,:;'()/-fijlrt", *at)) return 0.65 * LETTER_WIDTH;
    if (g_unichar_isupper(g_utf8_get_char(at)) || strchr("mw%+", *at)) return 1.4 * LETTER_WIDTH;
    return 1.1 * LETTER_WIDTH;
}

double svg_text_width(const char *text) {
    double width = 0;
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) width += letter_width(at);
    return width;
}

/* Ends a text where an ellipsis still fits after it. Its first letter always stays. */
static void cut_short(char *text, double room) {
    double used = 3 * LETTER_WIDTH;
    char *end = g_utf8_next_char(text);
    while (*end) {
        used += letter_width(end);
        if (!(used < room)) break;
        end = g_utf8_next_char(end);
    }
    *end = '\0';
}

void svg_text(GString *svg, double x, double y, const char *style, const char *text, double room) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    bool cut = *valid && svg_text_width(valid) > room + 1e-6;
    if (cut) cut_short(valid, room);
    g_string_append_printf(svg, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, style);
    markup_append(svg, valid);
    g_string_append(svg, cut ? "…</text>\n" : "</text>\n");
}

const char *svg_colour(int index) {
    static const char *const colours[PALETTE] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                 "#e69f00", "#56b4e9", "#000000", "#888888"};
    return colours[index % PALETTE];
}

double round_step(double span, double parts) {
    double least = span / parts, power = pow(10, floor(log10(least)));
    if (least <= power) return power;
    if (least <= 2 * power) return 2 * power;
    if (least <= 5 * power) return 5 * power;
    return 10 * power;
}

double scale_place(const Scale *scale, double value) {
    double share = scale->logarithmic ? log(value / scale->low) / log(scale->high / scale->low)
                                      : (value - scale->low) / (scale->high - scale->low);
    return scale->from + share * (scale->to - scale->from);
}

static GArray *ticks_of(const Scale *scale) {
    GArray *ticks = g_array_new(FALSE, FALSE, sizeof(double));
    if (!scale->label) return ticks;
    double decades = scale->logarithmic ? log10(scale->high / scale->low) : 0,
           step = round_step(scale->high - scale->low,
                             CLAMP(fabs(scale->to - scale->from) / 38, 3, 8));
    for (int i = 0; i < 100; i++) {
        int decade = i / 3;
        double tick = decades > 0.9
                          ? (double[]){1, 2, 5}[i % 3] * pow(10, floor(log10(scale->low)) + decade)
                          : (ceil(scale->low / step - 1e-9) + i) * step + 0.0;
        bool sparse = (decades > 2.5 && i % 3) || (decades > 7 && decade % 2);
        if (tick > scale->high + 1e-9 * step) break;
        if (tick >= scale->low - 1e-9 * step && !sparse) g_array_append_val(ticks, tick);
    }
    return ticks;
}

static void draw_x_ticks(GString *svg, const Scale *x, const Scale *y, bool grid) {
    g_autoptr(GArray) ticks = ticks_of(x);
    for (guint i = 0; i < ticks->len; i++) {
        double tick = g_array_index(ticks, double, i), at = scale_place(x, tick);
        g_string_append_printf(svg, "<path d=\"M%.1f %.1fV%.1f\" stroke=\"%s\"/>", at, y->from + 4,
                               grid ? y->to : y->from, grid ? "#ddd" : "#555");
        svg_text(svg, at, y->from + 18, "text-anchor=\"middle\"", text_rounded(tick, 6).text, 80);
    }
}

static void draw_y_ticks(GString *svg, const Scale *x, const Scale *y, bool grid) {
    g_autoptr(GArray) ticks = ticks_of(y);
    for (guint i = 0; i < ticks->len; i++) {
        double tick = g_array_index(ticks, double, i), at = scale_place(y, tick);
        g_string_append_printf(svg, "<path d=\"M%.1f %.1fH%.1f\" stroke=\"%s\"/>", x->from - 4, at,
                               grid ? x->to : x->from, grid ? "#ddd" : "#555");
        svg_text(svg, x->from - 6, at + 4, "text-anchor=\"end\"", text_rounded(tick, 6).text, 80);
    }
}

void svg_axes(GString *svg, const Scale *x, const Scale *y, bool grid) {
    draw_x_ticks(svg, x, y, grid);
    draw_y_ticks(svg, x, y, grid);
    g_string_append_printf(svg,
                           "<path d=\"M%.1f %.1fH%.1fV%.1fH%.1fZ\" fill=\"none\" stroke=\"#555\"/>",
                           x->from, y->from, x->to, y->to, x->from);
    svg_text(svg, (x->from + x->to) / 2, y->from + 36, "text-anchor=\"middle\"", x->label,
             x->to - x->from + 80);
    if (y->label)
        svg_text(svg, -(y->from + y->to) / 2, 15,
                 "text-anchor=\"middle\" transform=\"rotate(-90)\"", y->label,
                 fabs(y->from - y->to) + 100);
}

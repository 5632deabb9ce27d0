#include "base/text.h"
#include "postproc/draw/plate.h"

enum { LEFT = 8, LINE = 15, MOST_KEYS = 16 };

#define DETAIL_SHARE 0.36 /* of the picture's width */

static const char *const line_inks[] = {"#d7191c", "#7b3294", "#222"};

/* Areas of one name have one colour, and the substrate is grey. */
static const char *area_colour(const Canvas *areas, guint index) {
    static const char *const colours[] = {"#e69f00", "#0072b2", "#009e73", "#f0e442",
                                          "#56b4e9", "#cc79a7", "#444"};
    const CanvasOutline *all = &g_array_index(areas->outlines, CanvasOutline, 0);
    if (index + 1 == areas->outlines->len) return "#c9ccd2";
    if (g_str_equal(all[index].name, "skin")) return "#989ea9";
    guint first = 0;
    while (!g_str_equal(all[first].name, all[index].name)) first++;
    return colours[first % G_N_ELEMENTS(colours)];
}

static const char *line_ink(const CanvasOutline *line) {
    if (g_str_has_prefix(line->name, "chip")) return line_inks[0];
    return line_inks[g_str_has_prefix(line->name, "wear") ? 1 : 2];
}

static void draw_line(GString *svg, const CanvasOutline *line, double width) {
    markup_append(g_string_append(svg, "<path d=\""), line->path);
    g_string_append_printf(
        svg, "\" fill=\"none\" stroke=\"%s\" stroke-width=\"%.3g\" stroke-linejoin=\"round\"/>\n",
        line_ink(line), width);
}

/* `window` is the left, the top, the width and the height in steps. The contacts lie under the
 * areas, so that they show as bands outside the tool. */
static void draw_window(GString *svg, const EdgeSection *section, const char *id,
                        const double window[4], const double place[2], double scale,
                        bool with_lines) {
    g_string_append_printf(
        svg,
        "<clipPath id=\"%s\"><rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" "
        "height=\"%.2f\"/></clipPath>"
        "<g transform=\"translate(%.2f %.2f) scale(%g)\" clip-path=\"url(#%s)\">"
        "<rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" fill=\"#fff\"/>\n",
        id, window[0], window[1], window[2], window[3], place[0] - scale * window[0],
        place[1] - scale * window[1], scale, id, window[0], window[1], window[2], window[3]);
    const GArray *lines = section->lines.outlines, *areas = section->areas.outlines;
    for (guint i = 0; with_lines && i < lines->len; i++)
        draw_line(svg, &g_array_index(lines, CanvasOutline, i), 8 / scale + 0.3 * section->detail);
    for (guint i = 0; i < areas->len; i++) {
        markup_append(g_string_append(svg, "<path d=\""),
                      g_array_index(areas, CanvasOutline, i).path);
        g_string_append_printf(svg, "\" fill=\"%s\"/>\n", area_colour(&section->areas, i));
    }
    g_string_append(svg, "</g>");
}

static void draw_scale(GString *svg, double x, double y, double per_mm) {
    double bar = round_step(40 / per_mm, 1);
    g_autofree char *label = bar < 0.1 ? g_strdup_printf("%g µm", 1000 * bar)
                                       : g_strconcat(text_rounded(bar, 3).text, " mm", NULL);
    g_string_append_printf(
        svg,
        "<path d=\"M%.1f %.1fv5h%.1fv-5\" fill=\"none\" stroke=\"#222\" stroke-width=\"1.2\"/>",
        x - bar * per_mm, y, bar * per_mm);
    svg_text(svg, x - bar * per_mm / 2, y, "font-size=\"12\" text-anchor=\"middle\"", label, 80);
}

/* Draws the key if `svg` is not NULL, and returns its height. */
static double draw_key(GString *svg, const EdgeSection *section, double top, double width) {
    const GArray *lines = section->lines.outlines, *areas = section->areas.outlines;
    g_autoptr(GPtrArray) named = g_ptr_array_new();
    double x = LEFT, y = top + LINE;
    for (guint i = 0; i < areas->len + lines->len; i++) {
        bool area = i < areas->len;
        const CanvasOutline *outline = area ? &g_array_index(areas, CanvasOutline, i)
                                            : &g_array_index(lines, CanvasOutline, i - areas->len);
        bool layer = i + 1 < areas->len;
        if (layer && (named->len >= MOST_KEYS ||
                      g_ptr_array_find_with_equal_func(named, outline->name, g_str_equal, NULL)))
            continue;
        g_ptr_array_add(named, outline->name);
        double room = fmin(svg_text_width(outline->name), width - 40);
        if (x + 16 + room > width) {
            x = LEFT;
            y += LINE;
        }
        if (svg) {
            g_string_append_printf(
                svg, "<rect x=\"%.0f\" y=\"%.0f\" width=\"12\" height=\"%d\" fill=\"%s\"/>", x,
                y - (area ? 9 : 6), area ? 10 : 4,
                area ? area_colour(&section->areas, i) : line_ink(outline));
            svg_text(svg, x + 16, y, "font-size=\"12\"", outline->name, room);
        }
        x += 26 + room;
    }
    return y + 6 - top;
}

char *plate_of_section(const EdgeSection *section, const char *title, const Style *style) {
    if (!section || !section->lines.marks->len) return NULL;
    const Canvas *areas = &section->areas;
    double top = svg_title_height(title, style->width),
           key = draw_key(NULL, section, 0, style->width);
    double scale = fmin((style->width - 2 * LEFT) / areas->columns,
                        fmax(style->height - top - key, 60) / areas->rows),
           right = LEFT + scale * areas->columns, bottom = top + scale * areas->rows;
    GString *svg = svg_begin(title, style->width, style->height);
    draw_window(svg, section, "edge-whole", (double[]){0, 0, areas->columns, areas->rows},
                (double[]){LEFT, top}, scale, true);
    for (guint i = 0; i < section->lines.outlines->len; i++) {
        const CanvasOutline *line = &g_array_index(section->lines.outlines, CanvasOutline, i);
        if (line_ink(line) != line_inks[2]) continue;
        g_string_append_printf(
            svg, "<g transform=\"translate(%d %.2f) scale(%g)\" clip-path=\"url(#edge-whole)\">",
            LEFT, top, scale);
        draw_line(svg, line, 1.5 / scale);
        g_string_append(svg, "</g>");
    }
    draw_scale(svg, LEFT + 0.5 * (right - LEFT), bottom - 12, scale / areas->step);

    const CanvasMark *edge = &g_array_index(section->lines.marks, CanvasMark, 0);
    double side = section->detail, width = DETAIL_SHARE * (right - LEFT), closer = width / side,
           corner[2] = {right - width - 5, bottom - 0.8 * width - 5};
    if (closer > 2 * scale && areas->outlines->len > 1) {
        draw_window(svg, section, "edge-detail",
                    (double[]){edge->x - 0.25 * side, edge->y - 0.28 * side, side, 0.8 * side},
                    corner, closer, false);
        g_string_append_printf(svg,
                               "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" "
                               "fill=\"none\" stroke=\"#222\"/>",
                               corner[0], corner[1], width, 0.8 * width);
        draw_scale(svg, right - 14, bottom - 17, closer / areas->step);
    }
    draw_key(svg, section, bottom, style->width);
    return svg_end(svg);
}

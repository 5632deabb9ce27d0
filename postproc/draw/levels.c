#include "postproc/draw/levels.h"

#include <math.h>

#include "base/text.h"

static void add_edge(Levels *levels, double edge) {
    if (levels->count < MOST_BANDS) levels->count++;
    levels->at[levels->count] = edge;
}

static Levels begin(const double found[2], const double given[2], double first, const char *unit) {
    Levels levels = {.at = {first}, .unit = unit};
    levels.passed[0] = found[0] < given[0] - 0.5;
    levels.passed[1] = found[1] > given[1] + 0.5;
    return levels;
}

void levels_find_ends(const float *values, int count, double ends[2]) {
    for (int i = 0; i < count; i++) {
        if (values[i] < ends[0]) ends[0] = values[i];
        if (values[i] > ends[1]) ends[1] = values[i];
    }
}

Levels levels_even(const double found[2], const double given[2], const char *unit) {
    bool fixed = given[0] < given[1];
    const double *ends = fixed ? given : found;
    double step = round_step(fmax(ends[1] - ends[0], 1e-3), MOST_BANDS - 1),
           first = floor(ends[0] / step + 1e-6);
    Levels levels = begin(found, given, fixed ? given[0] : first * step + 0.0, unit);
    for (int i = 1; i < MOST_BANDS && (first + i + 1e-6) * step < ends[1]; i++)
        add_edge(&levels, (first + i) * step + 0.0);
    add_edge(&levels, fixed ? given[1] : (first + levels.count + 1) * step + 0.0);
    return levels;
}

Levels levels_widening(const double found[2], const double given[2], const char *unit) {
    static const double edges[] = {0,   25,  30,  40,  50,   70,   100,  150,  200, 300,
                                   400, 500, 600, 800, 1000, 1200, 1500, 2000, 3000};
    bool fixed = given[0] < given[1];
    const double *ends = fixed ? given : found;
    if (ends[1] < 200 || ends[0] > ends[1] / 4 || ends[1] > 3000)
        return levels_even(found, given, unit);
    Levels levels = begin(found, given, fixed ? given[0] : 10 * floor(ends[0] / 10 + 0.05), unit);
    for (size_t i = 0; i < G_N_ELEMENTS(edges) && levels.at[levels.count] < ends[1]; i++)
        if (edges[i] > levels.at[0]) add_edge(&levels, fixed ? fmin(edges[i], ends[1]) : edges[i]);
    return levels;
}

int levels_band(const Levels *levels, double value) {
    int band = 0;
    while (band + 1 < levels->count && value >= levels->at[band + 1]) band++;
    return band;
}

static unsigned blend(const unsigned *anchors, int count, double share) {
    double place = CLAMP(share, 0, 0.9999) * (count - 1);
    int below = (int)place;
    unsigned colour = 0;
    for (int shift = 0; shift < 24; shift += 8)
        colour |= (unsigned)lround((anchors[below] >> shift & 255) * (below + 1 - place) +
                                   (anchors[below + 1] >> shift & 255) * (place - below))
                  << shift;
    return colour;
}

/* Inferno, by van der Walt and Smith (CC0), rises evenly in lightness, so it also prints in grey.
 * Its black end is left out, where shading would not show. */
unsigned levels_colour(const Levels *levels, int band) {
    static const unsigned inferno[] = {0x000004, 0x1b0c41, 0x4a0c6b, 0x781c6d, 0xa52c60,
                                       0xcf4446, 0xed6925, 0xfb9b06, 0xf7d13d, 0xfcffa4},
                          blue_to_red[] = {0x14427a, 0x4a95c8, 0xf4f1ec, 0xdd6a4c, 0x8a1020};
    if (!levels->diverging)
        return blend(inferno, G_N_ELEMENTS(inferno), 0.14 + 0.86 * (band + 0.5) / levels->count);
    double reach = fmax(fabs(levels->at[0]), fabs(levels->at[levels->count]));
    return blend(blue_to_red, G_N_ELEMENTS(blue_to_red),
                 0.5 + (levels->at[band] + levels->at[band + 1]) / (4 * reach));
}

/* A triangle on the bar's end at `y`, with its tip `drop` further down. */
static void draw_pointed_end(GString *svg, double left, double y, int drop, unsigned colour) {
    g_string_append_printf(svg,
                           "<path class=\"beyond\" d=\"M%.0f %.1fh15l-7.5 %dz\" fill=\"#%06x\"/>",
                           left, y, drop, colour);
}

void levels_draw_bar(GString *svg, const Levels *levels, double left, double top, double bottom) {
    svg_text(svg, left, top + 10, "", levels->unit, COLOUR_BAR_WIDTH);
    top += levels->passed[1] ? 26 : 22;
    if (levels->passed[0]) bottom -= 9;
    double height = (bottom - top) / levels->count;
    int every = (int)CLAMP(ceil(15 / height), 1, MOST_BANDS + 1); /* bands for each label */
    for (int i = 0; i <= levels->count; i++) {
        if (i == levels->count || (i % every == 0 && i + every <= levels->count))
            svg_text(svg, left + 19, bottom - i * height + 4, "font-size=\"12\"",
                     text_rounded(levels->at[i], 5).text, 60);
        if (i == levels->count) break;
        g_string_append_printf(
            svg, "<rect x=\"%.0f\" y=\"%.2f\" width=\"15\" height=\"%.2f\" fill=\"#%06x\"/>", left,
            bottom - (i + 1) * height, height + 0.3, levels_colour(levels, i));
    }
    if (levels->passed[0]) draw_pointed_end(svg, left, bottom, 10, levels_colour(levels, 0));
    if (levels->passed[1])
        draw_pointed_end(svg, left, top, -10, levels_colour(levels, levels->count - 1));
}

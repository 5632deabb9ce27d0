#include "postproc/draw/bands.h"

#include "postproc/draw/loops.h"

enum { LEFT = 62, BELOW = 44, LINE = 15 };

static void lay_out(Scale scales[2], double top, double right, const Style *style) {
    scales[0].from = LEFT;
    scales[0].to = style->width - right;
    scales[1].from = style->height - BELOW;
    scales[1].to = top;
}

/* Evenly from one end of a scale to the other. The caller frees them. */
static double *even_places(const Scale *scale, int count) {
    double *places = g_new(double, count);
    for (int i = 0; i < count; i++)
        places[i] = scale->from + (scale->to - scale->from) * i / (count - 1);
    return places;
}

static char *finish(GString *svg, const Scale scales[2], const Levels *levels) {
    svg_axes(svg, scales, scales + 1, false);
    levels_draw_bar(svg, levels, scales[0].to + 12, scales[1].to - 2, scales[1].from);
    return svg_end(svg);
}

/* Nothing is known of a cell that lacks a corner. */
static void blank_gaps(GString *svg, const ValueGrid *lattice, const double *xs, const double *ys) {
    g_string_append(svg, "<path fill=\"#e9ebee\" stroke=\"#e9ebee\" stroke-width=\".5\" d=\"");
    for (int row = 0; row + 1 < lattice->rows; row++)
        for (int column = 0; column + 1 < lattice->columns; column++) {
            const float *at = lattice->values + (size_t)row * (size_t)lattice->columns + column;
            if (isnan(at[0] + at[1] + at[lattice->columns] + at[lattice->columns + 1]))
                g_string_append_printf(svg, "M%.1f %.1fH%.1fV%.1fH%.1fz", xs[column], ys[row],
                                       xs[column + 1], ys[row + 1], xs[column]);
        }
    g_string_append(svg, "\"/>\n");
}

char *bands_of_lattice(const ValueGrid *lattice, const char *title, const char *const labels[2],
                       const Levels *levels, const Style *style) {
    Scale scales[2] = {
        {.label = labels[0], .low = lattice->xs[0], .high = lattice->xs[lattice->columns - 1]},
        {.label = labels[1], .low = lattice->ys[0], .high = lattice->ys[lattice->rows - 1]}};
    for (Scale *scale = scales; scale < scales + 2; scale++)
        scale->logarithmic = scale->low > 0 && scale->high > 30 * scale->low;
    lay_out(scales, svg_title_height(title, style->width) + 4, COLOUR_BAR_WIDTH + 8, style);
    g_autofree double *xs = g_new(double, lattice->columns), *ys = g_new(double, lattice->rows);
    for (int i = 0; i < lattice->columns; i++) xs[i] = scale_place(scales, lattice->xs[i]);
    for (int i = 0; i < lattice->rows; i++) ys[i] = scale_place(scales + 1, lattice->ys[i]);
    GString *svg = svg_begin(title, style->width, style->height);
    isolines_fill(svg, &(ValueGrid){lattice->columns, lattice->rows, lattice->values, xs, ys},
                  levels, 0.5);
    blank_gaps(svg, lattice, xs, ys);
    return finish(svg, scales, levels);
}

/* Steps from column to column, since a zone's rim is a step. */
static void append_top(GString *svg, const double *tops, const double *xs, int columns,
                       const Scale *y) {
    g_string_append(svg, "<path d=\"");
    for (int i = 0; i < columns; i++) {
        double top = scale_place(y, tops[i]);
        loops_append_point(svg, i ? ' ' : 'M', (xs[MAX(i - 1, 0)] + xs[i]) / 2, top);
        loops_append_point(svg, ' ', (xs[MIN(i + 1, columns - 1)] + xs[i]) / 2, top);
    }
}

/* A layer is named over the last stretch where it is thick enough for its name. */
static void name_layer(GString *svg, const StackLayer *layer, const StackLayer *below,
                       const double *xs, int columns, const Scale *y) {
    for (int i = columns - 2; i > 0; i--) {
        double top = scale_place(y, layer->top[i]);
        double bottom = below ? scale_place(y, below->top[i]) : y->from;
        if (bottom - top < 7) continue;
        svg_text(svg, xs[i], (top + bottom) / 2 + 4, SVG_HALO " text-anchor=\"end\"",
                 layer->material, 170);
        return;
    }
}

char *bands_of_stack(const LayerStack *stack, const char *title, const Levels *levels,
                     const Style *style) {
    int columns = stack->columns, rows = stack->rows;
    Scale scales[2] = {
        {.label = "Distance from the edge (mm)", .high = stack->length},
        {.label = "Height over the substrate (µm)", .low = stack->bottom, .high = stack->top}};
    lay_out(scales, svg_title_height(title, style->width) + 4, COLOUR_BAR_WIDTH + 8, style);
    g_autofree double *xs = even_places(scales, columns), *ys = even_places(scales + 1, rows);
    GString *svg = svg_begin(title, style->width, style->height);
    isolines_fill(svg, &(ValueGrid){columns, rows, stack->values, xs, ys}, levels, 0.5);

    const StackLayer *layers = &g_array_index(stack->layers, StackLayer, 0);
    size_t count = stack->layers->len;
    append_top(svg, layers[count - 1].top, xs, columns, scales + 1);
    g_string_append_printf(svg, "V%.1fH%dz\" fill=\"#e9ebee\"/>", scales[1].to, LEFT);
    for (size_t i = 0; i + 1 < count; i++) {
        append_top(svg, layers[i].top, xs, columns, scales + 1);
        g_string_append_printf(svg, "\" fill=\"none\" stroke=\"#fff\" stroke-width=\"%g\"/>",
                               count > 12 ? 0.3 : 1.3);
    }
    for (size_t i = 0; i < count; i++)
        name_layer(svg, &layers[i], i ? &layers[i - 1] : NULL, xs, columns, scales + 1);
    double end = fmin(scale_place(scales, stack->contact_end), scales->to);
    g_string_append_printf(svg, "<path d=\"M%d %.1fv6m0-3H%.1fm0-3v6\" stroke=\"#222\"/>", LEFT,
                           scales[1].to + 16, end);
    svg_text(svg, (LEFT + end) / 2, scales[1].to + 14, "font-size=\"12\" text-anchor=\"middle\"",
             "chip contact", 90);
    return finish(svg, scales, levels);
}

static void shade_limit(GString *svg, const LimitsMap *map, int index, const char *label,
                        const Scale scales[2], double line) {
    int side = map->side, points = side * side;
    g_autofree float *excess = g_new0(float, points);
    for (int i = 0; i < points; i++) excess[i] = (float)map->limits[index].excess[i];
    g_autofree double *xs = even_places(scales, side), *ys = even_places(scales + 1, side);
    g_autofree char *path = isolines_path(&(ValueGrid){side, side, excess, xs, ys}, 0);
    g_string_append_printf(svg,
                           "<g fill=\"%s\" fill-opacity=\".2\" stroke=\"%s\" stroke-width=\"1.5\">"
                           "<path d=\"%s\" fill-rule=\"evenodd\"/>"
                           "<rect x=\"8\" y=\"%.0f\" width=\"12\" height=\"9\"/></g>",
                           svg_colour(index), svg_colour(index), path, line - 9);
    svg_text(svg, 25, line, "font-size=\"12\"", label, scales->to - 12);
}

char *bands_of_limits(const LimitsMap *map, const LimitsLabels *labels, const char *title,
                      const Style *style) {
    int count = map->limit_count;
    double top = svg_title_height(title, style->width), best[2];
    Style own = *style;
    own.height = fmax(own.height, top + LINE * count + BELOW + 100);
    Scale scales[2] = {{0}, {0}};
    lay_out(scales, top + LINE * count + 4, 16, &own);
    for (int i = 0; i < 2; i++) {
        scales[i].label = labels->axes[i];
        scales[i].low = labels->factors[i] * map->axes[i].low;
        scales[i].high = labels->factors[i] * map->axes[i].high;
        scales[i].logarithmic = scales[i].low > 0;
        best[i] = scale_place(&scales[i], labels->factors[i] * labels->best[i]);
    }
    GString *svg = svg_begin(title, own.width, own.height);
    for (int i = 0; i < count; i++)
        shade_limit(svg, map, i, labels->limits[i], scales, top + 10 + LINE * i);
    svg_axes(svg, scales, scales + 1, false);
    g_string_append_printf(svg, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"5\" stroke=\"#fff\"/>",
                           best[0], best[1]);
    svg_text(svg, best[0] + (best[0] > scales->to - 50 ? -34 : 8),
             best[1] + (best[1] < scales[1].to + 20 ? 16 : -7), SVG_HALO, "best", 40);
    return svg_end(svg);
}

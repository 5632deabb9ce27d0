#include "postproc/draw/isolines.h"

#include <math.h>

#include "postproc/draw/loops.h"

/* Beyond the grid, and where it has no value, everything is below every level. */
static float value_at(const ValueGrid *grid, int column, int row) {
    if (column < 0 || row < 0 || column >= grid->columns || row >= grid->rows) return NAN;
    // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.UndefReturn): it loses the grid's size
    return grid->values[row * grid->columns + column];
}

static double place_on(const double *places, int index) {
    return places ? places[index] : index;
}

/* Marching squares: each crossing on a cell's side is joined to the next one around the cell. */
static void march_cell(const ValueGrid *grid, int column, int row, float level, GArray *segments) {
    const int c[5] = {column, column + 1, column + 1, column, column},
              r[5] = {row, row, row + 1, row + 1, row};
    float value[5];
    for (int i = 0; i < 5; i++) value[i] = value_at(grid, c[i], r[i]);
    for (int i = 0; i < 4; i++) {
        if (!(value[i] >= level) || value[i + 1] >= level) continue;
        int j = (i + 1) % 4;
        while (value[j] >= level || !(value[j + 1] >= level)) j = (j + 1) % 4;
        gint64 from = ((gint64)(r[i] + r[i + 1] + 2) << 32) + c[i] + c[i + 1] + 2,
               to = ((gint64)(r[j] + r[j + 1] + 2) << 32) + c[j] + c[j + 1] + 2;
        double share = isnan(value[i + 1]) ? 0 : (value[i] - level) / (value[i] - value[i + 1]),
               x = place_on(grid->xs, c[i]), y = place_on(grid->ys, r[i]);
        if (share > 0) {
            x += share * (place_on(grid->xs, c[i + 1]) - x);
            y += share * (place_on(grid->ys, r[i + 1]) - y);
        }
        g_array_append_vals(segments, &(Segment){from, to, x, y}, 1);
    }
}

char *isolines_path(const ValueGrid *grid, double level) {
    g_autoptr(GArray) segments = loops_create();
    for (int row = -1; row < grid->rows; row++) {
        int left = 0; /* corners at or above the level, on the cell's left side */
        for (int column = -1; column < grid->columns; column++) {
            int right = 0;
            if (value_at(grid, column + 1, row) >= (float)level) right++;
            if (value_at(grid, column + 1, row + 1) >= (float)level) right++;
            if (left + right > 0 && left + right < 4)
                march_cell(grid, column, row, (float)level, segments);
            left = right;
        }
    }
    return loops_path(segments);
}

void isolines_fill(GString *svg, const ValueGrid *grid, const Levels *levels, double line) {
    double ends[2] = {INFINITY, -INFINITY};
    levels_find_ends(grid->values, grid->columns * grid->rows, ends);
    if (!(ends[0] <= ends[1])) return;
    int first = levels_band(levels, ends[0]), last = levels_band(levels, ends[1]);
    for (int band = first; band <= last; band++) {
        g_autofree char *path = isolines_path(grid, band > first ? levels->at[band] : -1e30);
        g_string_append_printf(svg,
                               "<path d=\"%s\" fill-rule=\"evenodd\" stroke=\"#fff\" "
                               "stroke-opacity=\".35\" stroke-width=\"%g\" fill=\"#%06x\"/>\n",
                               path, line, levels_colour(levels, band));
    }
}

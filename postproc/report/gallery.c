#include "postproc/report/gallery.h"

#include "base/text.h"
#include "postproc/report/words.h"

#define USUAL_WIDTH 100 /* mm */

static void read_ends(const Value *pair, double ends[2]) {
    for (int i = 0; i < 2; i++) ends[i] = pair ? pair->items[i]->number : NAN;
}

Style style_of(const Value *document) {
    const Value *output = value_get(document, "output");
    double width = value_number_or(output, "figure_width", USUAL_WIDTH);
    Style style = {.width = UNITS_PER_MM * width,
                   .height = UNITS_PER_MM * value_number_or(output, "figure_height", 0.75 * width),
                   .height_given = value_get(output, "figure_height")};
    read_ends(value_get(output, "colour_range"), style.temperature);
    read_ends(value_get(output, "stress_range"), style.stress);
    return style;
}

static void figure_clear(void *item) {
    Figure *figure = item;
    g_free(figure->name);
    g_free(figure->svg);
    g_free(figure->csv);
}

Gallery gallery_create(const Value *document) {
    Gallery gallery = {style_of(document), words_objective(document), "",
                       g_array_new(FALSE, FALSE, sizeof(Figure)),
                       g_ptr_array_new_with_free_func(g_free)};
    g_array_set_clear_func(gallery.figures, figure_clear);
    return gallery;
}

void gallery_clear(Gallery *gallery) {
    g_array_unref(gallery->figures);
    g_ptr_array_unref(gallery->omissions);
}

void gallery_add(Gallery *gallery, const char *name, int number, char *svg) {
    if (!svg) return;
    Figure figure = {.heading = gallery->heading,
                     .name = g_strdup_printf(number ? "%s-%d" : "%s", name, number)};
    figure.svg = svg;
    g_array_append_val(gallery->figures, figure);
}

void gallery_add_chart(Gallery *gallery, const char *name, int number, Chart *chart) {
    guint before = gallery->figures->len;
    gallery_add(gallery, name, number, chart_svg(chart, &gallery->style));
    if (gallery->figures->len > before)
        g_array_index(gallery->figures, Figure, before).csv = chart_csv(chart);
    chart_destroy(chart);
}

void gallery_admit(Gallery *gallery, const char *things, int shown, int count) {
    if (shown < count)
        g_ptr_array_add(gallery->omissions,
                        g_strdup_printf("Only %d of the %d %s are drawn.", shown, count, things));
}

char *gallery_whose(const json_t *result) {
    g_autofree char *name = words_of_row(result);
    bool invalid = json_is_false(json_object_get(result, "valid"));
    if (!invalid) return g_steal_pointer(&name);
    return g_strconcat(name, *name ? " (invalid)" : "invalid", NULL);
}

char *gallery_title(const char *what, const char *whose, const Pictures *pictures) {
    GString *title = g_string_new(what);
    if (*whose) g_string_append_printf(title, ": %s", whose);
    if (pictures && !isnan(pictures->time))
        g_string_append_printf(title, ", at %s s", text_rounded(pictures->time, 3).text);
    return g_string_free(title, FALSE);
}

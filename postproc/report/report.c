#include "postproc/report/report.h"

#include <math.h>

#include "base/embedded.h"
#include "postproc/report/figures.h"
#include "postproc/report/svg.h"
#include "postproc/report/tables.h"

extern const Embedded style_files[];

static void add_element(GString *page, const char *tag, const char *attributes, const char *text) {
    g_string_append_printf(page, "<%s%s>", tag, attributes);
    markup_append(page, text);
    g_string_append_printf(page, "</%s>", tag);
}

static GString *begin_page(const json_t *summary) {
    const char *title =
        *result_text(summary, "title") ? result_text(summary, "title") : "Insert temperatures";
    GString *page =
        g_string_new("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta "
                     "name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                     "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                     "style-src 'unsafe-inline'\">\n");
    add_element(page, "title", "", title);
    g_string_append_printf(page, "\n<style>\n%s</style></head><body>\n", style_files[0].text);
    add_element(page, "h1", "", title);
    g_string_append(page, "\n<div class=\"headlines\">");
    return page;
}

static void add_headline(GString *page, const char *label, const char *format, double number) {
    if (isnan(number)) return;
    g_autofree char *text = g_strdup_printf(format, number);
    g_string_append(page, "<div>");
    add_element(page, "b", "", text);
    markup_append(page, label);
    g_string_append(page, "</div>");
}

static void add_list(GString *page, const char *heading, const json_t *sentences) {
    if (!json_array_size(sentences)) return;
    g_string_append_printf(page, "<section class=\"warnings\"><h2>%s</h2><ul>", heading);
    for (size_t i = 0; i < json_array_size(sentences); i++)
        add_element(page, "li", "", json_string_value(json_array_get(sentences, i)));
    g_string_append(page, "</ul></section>\n");
}

static void add_listing(GString *page, const Listing *listing) {
    g_string_append_printf(page, "<section><h2>%s</h2><div class=\"scroll\"><table%s>\n",
                           listing->caption, listing->headed ? " class=\"numbers\"" : "");
    for (guint r = 0; r < listing->rows->len; r++) {
        const GPtrArray *row = listing->rows->pdata[r];
        g_string_append(page, "<tr>");
        for (guint c = 0; c < row->len; c++)
            add_element(page, (listing->headed ? r : c) == 0 ? "th" : "td",
                        listing->words >> c & 1 ? "" : " class=\"n\"", row->pdata[c]);
        g_string_append(page, "</tr>\n");
    }
    g_string_append(page, "</table></div></section>\n");
}

/* Takes the listings. */
static char *finish_page(GString *page, const json_t *summary, const GArray *figures,
                         GArray *listings, const char *resolved) {
    g_string_append(page, "<div class=\"figures\">\n");
    for (guint i = 0; i < figures->len; i++) {
        const Figure *figure = &g_array_index(figures, Figure, i);
        g_string_append_printf(page, "<figure id=\"%s\">%s</figure>\n", figure->name, figure->svg);
    }
    g_string_append(page, "</div>\n");
    for (guint i = 0; i < listings->len; i++)
        add_listing(page, &g_array_index(listings, Listing, i));
    g_string_append(page, "<section><h2>Inputs</h2>");
    add_element(page, "pre", "", resolved);
    g_autofree char *libraries =
        g_markup_printf_escaped("Gmsh %s and PETSc %s", result_text(summary, "software.gmsh"),
                                result_text(summary, "software.petsc"));
    g_string_append_printf(
        page,
        "</section>\n<footer>insert-fem " VERSION
        ", with %s. A result folder also has each figure in <code>figures</code>, "
        "as SVG.</footer></body></html>\n",
        libraries);
    g_array_unref(listings);
    return g_string_free(page, FALSE);
}

static bool stage_page(Folder *folder, const char *page, const GArray *figures, Error *error) {
    for (guint i = 0; i < figures->len; i++) {
        const Figure *figure = &g_array_index(figures, Figure, i);
        g_autofree char *name = g_strdup_printf("figures/%s.svg", figure->name);
        if (!folder_stage_text(folder, name, figure->svg, error)) return false;
    }
    return folder_stage_text(folder, "report.html", page, error);
}

static char *page_of_run(const json_t *result, const GArray *figures, const char *resolved) {
    GString *page = begin_page(result);
    add_headline(page, "peak", "%.0f °C", result_number(result, "zones.insert.max"));
    add_headline(page, "rake contact, mean", "%.0f °C",
                 result_number(result, "zones.rake_contact.mean"));
    add_headline(page, "substrate, peak", "%.0f °C", result_number(result, "zones.substrate.max"));
    add_headline(page, "into the tool", "%.1f W", result_number(result, "balance.in"));
    add_headline(page, "tool life", "%.3g min", result_number(result, "process.life"));
    g_string_append(page, "</div>\n");
    add_list(page, "Warnings and estimates", json_object_get(result, "warnings"));
    return finish_page(page, result, figures, tables_of_run(result, true), resolved);
}

char *report_text(const json_t *result, const char *resolved) {
    g_autoptr(GArray) figures = figures_of_run(result);
    return page_of_run(result, figures, resolved);
}

bool report_run(Folder *folder, const json_t *result, const char *resolved, Error *error) {
    g_autoptr(GArray) figures = figures_of_run(result);
    g_autofree char *page = page_of_run(result, figures, resolved);
    return stage_page(folder, page, figures, error);
}

bool report_study(Folder *folder, const Overview *overview, const char *resolved, Error *error) {
    GString *page = begin_page(overview->summary);
    double low = NAN, high = NAN;
    for (guint i = 0; i < overview->briefs->len; i++) {
        low = fmin(low, g_array_index(overview->briefs, Brief, i).measure[0]);
        high = fmax(high, g_array_index(overview->briefs, Brief, i).measure[0]);
    }
    add_headline(page, "runs", "%.0f", overview->count);
    add_headline(page, "failed", "%.0f", overview->failed ? (double)overview->failed : NAN);
    add_headline(page, "lowest peak", "%.0f °C", low);
    add_headline(page, "highest peak", "%.0f °C", high);
    add_headline(page, "mean error", "%.1f%%",
                 result_number(overview->summary, "comparison.mean_error_percent"));
    g_string_append(page, "</div>\n");
    g_autoptr(json_t) failures = json_array();
    for (size_t i = 0; i < json_array_size(overview->failures); i++) {
        const json_t *row = json_array_get(overview->failures, i);
        json_array_append_new(failures, json_sprintf("run %.0f: %s", result_number(row, "run"),
                                                     result_text(row, "error")));
    }
    add_list(page, "Failed runs", failures);
    add_list(page, "Warnings and estimates", json_object_get(overview->summary, "warnings"));
    g_autoptr(GArray) figures = figures_of_study(overview);
    g_autofree char *text =
        finish_page(page, overview->summary, figures, tables_of_study(overview), resolved);
    return stage_page(folder, text, figures, error);
}

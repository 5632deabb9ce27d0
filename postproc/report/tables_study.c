#include <math.h>
#include <string.h>

#include "base/text.h"
#include "postproc/files/ranking.h"
#include "postproc/report/tables.h"
#include "postproc/report/words.h"

typedef struct {
    char *heading, *path;
    double factor;
    const char *format; /* or one of these: */
} Measure;

static const char ROUGH[] = "two digits", ROUNDED[] = "three digits", PRECISE[] = "four digits",
                  LIMITS[] = "limits", TEXT[] = "text";

static void measure_clear(void *item) {
    g_free(((Measure *)item)->heading);
    g_free(((Measure *)item)->path);
}

static void offer(GArray *measures, const json_t *rows, const char *heading, const char *path,
                  const char *format) {
    for (guint m = 0; m < measures->len; m++)
        if (g_strcmp0(g_array_index(measures, Measure, m).path, path) == 0) return;
    for (size_t i = 0; path && i < json_array_size(rows); i++)
        if (result_find(json_array_get(rows, i), path)) {
            g_array_append_vals(measures, &(Measure){g_strdup(heading), g_strdup(path), 1, format},
                                1);
            return;
        }
}

/* Under a heading with the words for `name`. */
static void offer_named(GArray *measures, const json_t *rows, const char *name, const char *path,
                        const char *format) {
    Term term = term_of(name);
    g_autofree char *heading = g_strconcat(words_capital(term.name).text, "\n", term.unit, NULL);
    guint before = measures->len;
    offer(measures, rows, heading, path, format);
    if (measures->len > before) g_array_index(measures, Measure, before).factor = term.factor;
}

static void offer_optimum(GArray *measures, const json_t *rows, const char *objective) {
    const char *key = NULL;
    json_t *value = NULL;
    for (size_t i = 0; i < json_array_size(rows) && !measures->len; i++)
        json_object_foreach (result_find(json_array_get(rows, i), "optimum.values"), key, value) {
            g_autofree char *path = g_strconcat("optimum.values.", key, NULL);
            offer_named(measures, rows, key, path, PRECISE);
        }
    if (!g_str_has_prefix(objective, "optimum.")) {
        offer_named(measures, rows, objective, "optimum.objective", PRECISE);
        return;
    }
    offer(measures, rows, "Removal\ncm³/min", "optimum.productivity", "%.1f");
    offer(measures, rows, "Gain", "optimum.productivity_gain", "×%.2f");
    offer(measures, rows, "Cost\nper cm³", "optimum.cost", ROUNDED);
    offer(measures, rows, "Cheaper", "optimum.cost_gain", "÷%.2f");
    offer(measures, rows, "Time saved\n%", "optimum.time_saved_percent", "%.1f");
}

/* Where results of several units were measured, each row names its own. */
static void offer_comparison(GArray *measures, const Overview *overview) {
    static const char *const columns[][3] = {{"Measured", "comparison.measured", PRECISE},
                                             {"Deviation", "comparison.s", "%.2f"},
                                             {"Predicted", "comparison.predicted", PRECISE},
                                             {"Error, rms", "comparison.rms_error", "%.2f"}};
    Term term = term_of(overview->compared->len == 1 ? overview->compared->pdata[0] : "");
    offer(measures, overview->rows, "Readings", "comparison.n", "%.0f");
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        bool difference = i % 2 && strcmp(term.unit, "°C") == 0;
        g_autofree char *heading =
            g_strconcat(columns[i][0], "\n", difference ? "K" : term.unit, NULL);
        offer(measures, overview->rows, heading, columns[i][1], columns[i][2]);
    }
    offer(measures, overview->rows, "Error\n%", "comparison.error_percent", "%+.1f");
}

/* In time, a steady result's name stands for its highest value. */
static const char *own_path(const json_t *row, const char *path, Phrase *room) {
    const char *before = g_str_has_prefix(path, "change.")        ? "change."
                         : g_str_has_prefix(path, "uncertainty.") ? "uncertainty."
                                                                  : "",
               *name = path + strlen(before);
    if (!json_object_get(row, "time") ||
        !(g_str_has_prefix(name, "zones.") || g_str_has_prefix(name, "probes.")))
        return path;
    if (*before != 'c' && g_str_has_prefix(name, "zones.insert.max"))
        g_snprintf(room->text, sizeof room->text, "%stime.highest_peak%s", before,
                   name + strlen("zones.insert.max"));
    else g_snprintf(room->text, sizeof room->text, "%s" TIME_HIGHEST "%s", before, name);
    return room->text;
}

/* With its band, and its change from the baseline. */
static void offer_temperature(GArray *measures, const json_t *rows, const char *heading,
                              const char *name) {
    g_autofree char *low = g_strconcat("uncertainty.", name, ".low", NULL),
                    *high = g_strconcat("uncertainty.", name, ".high", NULL),
                    *change = g_strconcat("change.", name, NULL);
    offer(measures, rows, heading, name, "%.1f");
    if (!json_object_get(json_array_get(rows, 0), "time") ||
        g_str_equal(name, "zones.insert.max")) {
        offer(measures, rows, "90% band\nfrom", low, "%.0f");
        offer(measures, rows, "\nto", high, "%.0f");
    }
    offer(measures, rows, "Change\nK", change, "%+.1f");
}

/* A comparison of tools leads with its criterion, and any other study with the peak. */
static void offer_temperatures(GArray *measures, const Overview *overview) {
    const json_t *rows = overview->rows;
    const char *ranked = overview->criterion.name;
    bool by_substrate = overview->effects->len > 0 && g_str_equal(ranked, USUAL_RANK_BY);
    if (!g_str_equal(ranked, USUAL_RANK_BY) && !g_str_equal(ranked, "zones.insert.max"))
        offer_named(measures, rows, ranked, ranked, PRECISE);
    if (by_substrate) {
        offer_temperature(measures, rows, "Substrate\npeak °C", USUAL_RANK_BY);
        offer(measures, rows, "Surface\npeak °C", "zones.insert.max", "%.1f");
    } else {
        offer_temperature(measures, rows, "Peak\n°C", "zones.insert.max");
    }
    offer(measures, rows, "Contact\nmean °C", "zones.rake_contact.mean", "%.1f");
    offer(measures, rows, "Substrate\npeak °C", "zones.substrate.max", "%.1f");
}

static void offer_lives(GArray *measures, const Overview *overview) {
    const json_t *rows = overview->rows;
    offer(measures, rows, "Life\nmin", "wear.life", ROUNDED);
    offer(measures, rows, "Estimated\nlife, min", "wear.estimated_life", ROUGH);
    bool ratios = overview->variants->len > 1;
    offer(measures, rows, "Life\nratio", "wear.life_ratio", ROUNDED);
    offer(measures, rows, "90% band\nfrom", ratios ? "wear.life_ratio_low" : "wear.life_low",
          ROUGH);
    offer(measures, rows, "\nto", ratios ? "wear.life_ratio_high" : "wear.life_high", ROUGH);
    offer(measures, rows, "Ended by", "wear.ended_by", TEXT);
}

static GArray *choose_measures(const Overview *overview, const char *objective) {
    GArray *measures = g_array_new(FALSE, FALSE, sizeof(Measure));
    g_array_set_clear_func(measures, measure_clear);
    const json_t *rows = overview->rows;
    offer_optimum(measures, rows, objective);
    offer_comparison(measures, overview);
    if (measures->len) {
        if (!overview->criterion.of_search && !overview->compared->len)
            offer_named(measures, rows, overview->criterion.name, overview->criterion.name,
                        PRECISE);
        offer(measures, rows, "Peak\n°C", "zones.insert.max", "%.1f");
        offer(measures, rows, "90% band\nfrom", "uncertainty.zones.insert.max.low", "%.0f");
        offer(measures, rows, "\nto", "uncertainty.zones.insert.max.high", "%.0f");
        offer(measures, rows, "Limited by", "optimum.binding", LIMITS);
        return measures;
    }
    bool by_life = text_matches("^wear\\.(estimated_)?life$", overview->criterion.name),
         evolves = result_find(json_array_get(rows, 0), "wear.ended_by");
    if (by_life && evolves) {
        offer_lives(measures, overview);
        offer(measures, rows, "Substrate\npeak °C", USUAL_RANK_BY, "%.0f");
        offer(measures, rows, "Surface\npeak °C", "zones.insert.max", "%.0f");
    } else {
        offer_temperatures(measures, overview);
    }
    const char *probe = overview->measures[3] ? strstr(overview->measures[3], "probes.") : NULL;
    if (probe) offer_named(measures, rows, probe, probe, "%.1f");
    if (evolves) offer_lives(measures, overview);
    else offer(measures, rows, "Life\nmin", "process.life", ROUNDED);
    offer(measures, rows, "Life\nratio", "wear.life_ratio", ROUNDED);
    if (overview->variants->len < 2 && !evolves)
        offer(measures, rows, "Relative\nlife", "wear.relative_life", ROUNDED);
    offer(measures, rows, "Substrate\ntension MPa", "stress.substrate.tension", "%.0f");
    offer(measures, rows, "Layers\nfrom MPa", "stress.coating.in_plane_min", "%.0f");
    offer(measures, rows, "\nto MPa", "stress.coating.in_plane_max", "%.0f");
    if (overview->life_laws->len > 1 && !evolves)
        offer(measures, rows, "Law of life", "process.life_law", TEXT);
    return measures;
}

static void add_measure(Listing *listing, const json_t *row, const Measure *measure) {
    Phrase room;
    double number = measure->factor * result_number(row, own_path(row, measure->path, &room));
    if (g_str_has_prefix(measure->path, "change.") && fabs(number) < 0.05) number = 0;
    g_autofree char *limits =
        measure->format == LIMITS ? words_of_limits(result_find(row, measure->path)) : NULL;
    if (limits || measure->format == TEXT)
        listing_cell(listing, "%s", limits ? limits : result_text(row, measure->path));
    else if (measure->format == ROUGH) listing_rounded(listing, number, 2);
    else if (measure->format == ROUNDED || measure->format == PRECISE)
        listing_rounded(listing, number, measure->format == ROUNDED ? 3 : 4);
    else listing_number(listing, measure->format, number);
}

/* Failed runs come last. */
static int by_criterion(const void *first, const void *second, void *context) {
    const Overview *overview = context;
    const RowSummary *one = overview_find(overview,
                                          (int)result_number(*(json_t *const *)first, "run")),
                     *other = overview_find(overview,
                                            (int)result_number(*(json_t *const *)second, "run"));
    if (!one || !other) return (one == NULL) - (other == NULL);
    return ranking_compare(overview->criterion, one, other);
}

static const char *flaw_of(const json_t *row) {
    if (json_object_get(row, "error")) return " (failed)";
    if (json_is_false(json_object_get(row, "valid"))) return " (invalid)";
    return overview_uncut(row) > 0 ? " (part not cut)" : "";
}

static void add_runs(GArray *listings, const Overview *overview, bool ranked,
                     const char *objective) {
    g_autoptr(GArray) measures = choose_measures(overview, objective);
    if (ranked) offer(measures, overview->rows, "Run", "run", "%.0f"); /* which warnings cite */
    bool in_time = g_strcmp0(overview->measures[0], "time.highest_peak") == 0;
    g_autofree char *title =
        ranked ? g_strconcat("Ranking by the ", term_of(overview->criterion.name).name, NULL)
               : g_strdup(in_time ? "Runs, at their hottest" : "Runs");
    Listing *listing = listings_add(listings, title, true, 1);
    listing_texts(
        listing,
        (const char *[]){overview->axis_count || overview->variants->len < 2 ? "Run" : "Variant",
                         NULL});
    for (guint m = 0; m < measures->len; m++) {
        const Measure *measure = &g_array_index(measures, Measure, m);
        listing_cell(listing, "%s", measure->heading);
        if (measure->format == LIMITS || measure->format == TEXT) listing->words |= 2U << m;
    }
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    for (size_t i = 0; i < json_array_size(overview->rows); i++)
        g_ptr_array_add(rows, json_array_get(overview->rows, i));
    if (ranked) g_ptr_array_sort_with_data(rows, by_criterion, (void *)overview);
    for (guint i = 0; i < rows->len; i++) {
        const json_t *row = rows->pdata[i];
        g_autofree char *label = words_of_row(row);
        g_autoptr(GString) name = g_string_new(NULL);
        if (overview->axis_count || !*label)
            g_string_printf(name, *label ? "%.0f: " : "%.0f", result_number(row, "run"));
        g_string_append(name, label);
        if (overview->compared->len > 1)
            g_string_append_printf(name, ", %s",
                                   words_label(result_text(row, "comparison.name")).text);
        listing_row(listing);
        listing_cell(listing, "%s%s%s", name->str,
                     ranked && result_number(row, "run") == 1 ? " (baseline)" : "", flaw_of(row));
        for (guint m = 0; m < measures->len; m++)
            add_measure(listing, row, &g_array_index(measures, Measure, m));
    }
}

/* For a study too long to list: the range of each headline figure, for each variant. */
static void add_ranges(GArray *listings, const Overview *overview) {
    guint variants = overview->variants->len;
    Listing *listing = listings_add(listings,
                                    variants > OVERVIEW_WHOLE_ROWS
                                        ? "Ranges of the first variants; runs.csv has all"
                                        : "Ranges; runs.csv lists every run",
                                    true, 3);
    listing_texts(listing,
                  (const char *[]){"Variant", "Result", "Lowest\n°C", "Highest\n°C", NULL});
    for (int variant = 0; variant < (int)MIN(variants, OVERVIEW_WHOLE_ROWS); variant++)
        for (int m = 0; m < (variants > 4 ? 1 : MEASURE_PROBE + 1) && overview->measures[m]; m++) {
            double low = NAN, high = NAN;
            for (guint i = 0; i < overview->summaries->len; i++) {
                const RowSummary *item = overview_summary(overview, i);
                if (item->variant != variant || !overview_counts(overview, item->invalid)) continue;
                low = fmin(low, item->measure[m]);
                high = fmax(high, item->measure[m]);
            }
            const char *name = overview->variants->pdata[variant];
            Term term = term_of(overview->measures[m]);
            listing_texts(listing, (const char *[]){*name ? name : "all runs", term.name, NULL});
            listing_number(listing, "%.1f", low);
            listing_number(listing, "%.1f", high);
        }
}

void tables_of_runs(GArray *listings, const Overview *overview, bool ranked,
                    const char *objective) {
    if (overview->count <= OVERVIEW_WHOLE_ROWS) add_runs(listings, overview, ranked, objective);
    else add_ranges(listings, overview);
}

char *tables_summary_name(const Overview *overview, const RowSummary *item, int along,
                          bool with_inputs) {
    GString *name = g_string_new(overview->variants->pdata[item->variant]);
    for (int i = 0; with_inputs && i < overview->axis_count; i++) {
        const GPtrArray *texts = overview->axes[i].texts;
        g_autoptr(json_t) value =
            texts->len ? json_string(texts->pdata[MIN((guint)item->input[i], texts->len - 1)])
                       : json_real(item->input[i]);
        if (i != along) words_append_input(name, overview->axes[i].key, value, true);
    }
    return g_string_free(name, FALSE);
}

char *tables_fitted_name(const json_t *entry) {
    return g_strconcat(term_of(result_text(entry, "key")).name,
                       *result_text(entry, "variant") ? ", " : "", result_text(entry, "variant"),
                       NULL);
}

void tables_of_fit(GArray *listings, const json_t *parameters) {
    Listing *listing = listings_add(listings, "Fitted values", true, 1 | 8);
    listing_texts(listing, (const char *[]){"Fitted", "Value", "Standard error", "Unit", NULL});
    for (size_t i = 0; i < json_array_size(parameters); i++) {
        const json_t *entry = json_array_get(parameters, i);
        Term term = term_of(result_text(entry, "key"));
        g_autofree char *name = tables_fitted_name(entry);
        listing_texts(listing, (const char *[]){name, NULL});
        listing_rounded(listing, term.factor * result_number(entry, "value"), 5);
        listing_rounded(listing, term.factor * result_number(entry, "standard_error"), 2);
        listing_cell(listing, "%s", term.unit);
    }
}

static void add_difference(Listing *listing, const json_t *row, const char *name) {
    const json_t *entry = result_find(json_object_get(row, "verdict"), name);
    if (!entry) return;
    g_autofree char *label = words_of_row(row);
    double chance = 100 * result_number(entry, "chance");
    listing_row(listing);
    listing_cell(listing, "%s", label);
    listing_cell(listing, "%s", term_of(name).name);
    listing_cell(listing, "%+.1f %s", result_number(entry, "change"),
                 g_str_has_prefix(name, "heat.") ? "N" : "K");
    listing_cell(listing, "%+.1f to %+.1f", result_number(entry, "low"),
                 result_number(entry, "high"));
    listing_cell(listing, "%s%.0f%%",
                 chance > 99  ? ">"
                 : chance < 1 ? "<"
                              : "",
                 CLAMP(chance, 1, 99));
    listing_number(listing, "%+.1f", result_number(entry, "conduction"));
    listing_number(listing,
                   json_is_true(result_find(row, "verdict.friction_assumed")) ? "(assumed) %+.1f"
                                                                              : "%+.1f",
                   result_number(entry, "friction"));
}

void tables_of_verdicts(GArray *listings, const Overview *overview) {
    Listing *listing = NULL;
    size_t index = 0;
    json_t *row = NULL;
    json_array_foreach(overview->count <= OVERVIEW_WHOLE_ROWS ? overview->rows : NULL, index, row) {
        if (!result_find(row, "verdict.sentence")) continue;
        if (!listing)
            listing_texts(listing = listings_add(listings, "Against the baseline", true, 3),
                          (const char *[]){"Run", "Result", "Change", "90% band", "Chance\nlower",
                                           "Due to\nconduction", "Due to\nfriction", NULL});
        add_difference(listing, row, result_text(row, "uncertainty.focus"));
        g_autofree char *other = result_name_in_cut(row, "zones.substrate.max");
        if (strcmp(result_text(row, "uncertainty.focus"), other) != 0)
            add_difference(listing, row, other);
        else
            add_difference(listing, row,
                           json_object_get(row, "time") ? "time.highest_peak" : "zones.insert.max");
    }
}

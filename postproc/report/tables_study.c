#include <math.h>
#include <string.h>

#include "postproc/report/tables.h"

typedef struct {
    char *heading, *path;
    const char *format; /* NULL for a text or a list of them */
} Measure;

static void measure_clear(void *item) {
    g_free(((Measure *)item)->heading);
    g_free(((Measure *)item)->path);
}

static void offer(GArray *measures, const json_t *rows, const char *heading, const char *path,
                  const char *format) {
    for (size_t i = 0; path && i < json_array_size(rows); i++)
        if (result_find(json_array_get(rows, i), path)) {
            g_array_append_vals(measures, &(Measure){g_strdup(heading), g_strdup(path), format}, 1);
            return;
        }
}

static void offer_optimum(GArray *measures, const json_t *rows) {
    const char *key = NULL;
    json_t *value = NULL;
    for (size_t i = 0; i < json_array_size(rows) && !measures->len; i++)
        json_object_foreach (result_find(json_array_get(rows, i), "optimum.values"), key, value) {
            g_autofree char *path = g_strconcat("optimum.values.", key, NULL);
            offer(measures, rows, g_str_has_prefix(key, "cut.") ? key + strlen("cut.") : key, path,
                  "%.4g");
        }
    offer(measures, rows, "cm3/min", "optimum.productivity", "%.1f");
    offer(measures, rows, "gain", "optimum.productivity_gain", "x%.2f");
    offer(measures, rows, "cost/cm3", "optimum.cost", "%.3g");
    offer(measures, rows, "cheaper", "optimum.cost_gain", "/%.2f");
    offer(measures, rows, "time saved", "optimum.time_saved_percent", "%.1f%%");
}

static GArray *choose_measures(const Overview *overview) {
    GArray *measures = g_array_new(FALSE, FALSE, sizeof(Measure));
    g_array_set_clear_func(measures, measure_clear);
    const json_t *rows = overview->rows;
    offer_optimum(measures, rows);
    offer(measures, rows, "measured", "comparison.measured", "%.1f");
    offer(measures, rows, "s", "comparison.s", "%.2f");
    offer(measures, rows, "n", "comparison.n", "%.0f");
    offer(measures, rows, "predicted", "comparison.predicted", "%.1f");
    offer(measures, rows, "rms K", "comparison.rms_error", "%.2f");
    offer(measures, rows, "error", "comparison.error_percent", "%+.1f%%");
    bool plain = !measures->len;
    offer(measures, rows, "peak C", overview->measures[0], "%.1f");
    offer(measures, rows, "90% from", "uncertainty.zones.insert.max.low", "%.0f");
    offer(measures, rows, "to", "uncertainty.zones.insert.max.high", "%.0f");
    offer(measures, rows, "held back by", "optimum.binding", NULL);
    if (!plain) return measures;
    offer(measures, rows, "change", "change_percent.zones.insert.max", "%+.1f%%");
    offer(measures, rows, "contact mean C", overview->measures[1], "%.1f");
    offer(measures, rows, "substrate C", overview->measures[2], "%.1f");
    offer(measures, rows, "probe C", overview->measures[3], "%.1f");
    offer(measures, rows, "life min", "process.life", "%.3g");
    offer(measures, rows, "life ratio", "wear.life_ratio", "x%.3g");
    if (overview->variants->len < 2)
        offer(measures, rows, "relative life", "wear.relative_life", "%.3g");
    offer(measures, rows, "substrate MPa", "stress.substrate.tension", "%.0f");
    offer(measures, rows, "layers' highest MPa", "stress.coating.in_plane_max", "%.0f");
    offer(measures, rows, "lowest", "stress.coating.in_plane_min", "%.0f");
    if (overview->life_laws->len > 1) offer(measures, rows, "by the law", "process.life_law", NULL);
    return measures;
}

static void add_runs(GArray *listings, const Overview *overview) {
    g_autoptr(GArray) measures = choose_measures(overview);
    Listing *listing = listings_add(listings, "Runs", true, 1);
    listing_row(listing);
    listing_cell(listing, "run");
    for (guint m = 0; m < measures->len; m++) {
        listing_cell(listing, "%s", g_array_index(measures, Measure, m).heading);
        if (!g_array_index(measures, Measure, m).format) listing->words |= 2U << m;
    }
    const char *compared = result_text(json_array_get(overview->rows, 0), "comparison.name");
    bool several = false;
    for (size_t i = 0; i < json_array_size(overview->rows); i++)
        several |= strcmp(compared,
                          result_text(json_array_get(overview->rows, i), "comparison.name")) != 0;
    for (size_t i = 0; i < json_array_size(overview->rows); i++) {
        const json_t *row = json_array_get(overview->rows, i);
        g_autofree char *label = overview_label(row);
        listing_row(listing);
        listing_cell(listing, "%s%s%s%s", *label || several ? label : "1",
                     several && *label ? ", " : "",
                     several ? result_text(row, "comparison.name") : "",
                     json_object_get(row, "error")                  ? " (failed)"
                     : json_is_false(json_object_get(row, "valid")) ? " (invalid)"
                                                                    : "");
        for (guint m = 0; m < measures->len; m++) {
            const Measure *measure = &g_array_index(measures, Measure, m);
            g_autofree char *texts = join_texts(result_find(row, measure->path));
            if (measure->format)
                listing_number(listing, measure->format, result_number(row, measure->path));
            else listing_cell(listing, "%s%s", texts, result_text(row, measure->path));
        }
    }
}

/* For a study too long to list: the range of each headline figure, for each variant. */
static void add_ranges(GArray *listings, const Overview *overview) {
    Listing *listing = listings_add(listings, "Ranges", true, 3);
    listing_row(listing);
    for (const char *const *heading =
             (const char *[]){"variant", "result", "lowest C", "highest C", NULL};
         *heading; heading++)
        listing_cell(listing, "%s", *heading);
    for (int variant = 0; variant < (int)MIN(overview->variants->len, OVERVIEW_WHOLE_ROWS);
         variant++)
        for (int m = 0;
             m < (overview->variants->len > 4 ? 1 : OVERVIEW_MEASURES) && overview->measures[m];
             m++) {
            double low = NAN, high = NAN;
            for (guint i = 0; i < overview->briefs->len; i++) {
                const Brief *brief = &g_array_index(overview->briefs, Brief, i);
                if (brief->variant == variant) {
                    low = fmin(low, brief->measure[m]);
                    high = fmax(high, brief->measure[m]);
                }
            }
            listing_row(listing);
            listing_cell(listing, "%s",
                         *(char *)overview->variants->pdata[variant]
                             ? (char *)overview->variants->pdata[variant]
                             : "all runs");
            listing_cell(listing, "%s", overview->measures[m]);
            listing_number(listing, "%.1f", low);
            listing_number(listing, "%.1f", high);
        }
}

static void add_parameters(GArray *listings, const json_t *parameters) {
    Listing *listing = listings_add(listings, "Calibration", true, 1 | 8);
    listing_row(listing);
    for (const char *const *heading =
             (const char *[]){"fitted", "value", "standard error", "", NULL};
         *heading; heading++)
        listing_cell(listing, "%s", *heading);
    for (size_t i = 0; i < json_array_size(parameters); i++) {
        const json_t *entry = json_array_get(parameters, i);
        listing_row(listing);
        listing_cell(listing, "%s%s%s", result_text(entry, "key"),
                     *result_text(entry, "variant") ? " of " : "", result_text(entry, "variant"));
        listing_number(listing, "%.5g", result_number(entry, "value"));
        listing_number(listing, "%.2g", result_number(entry, "standard_error"));
        listing_cell(listing, "%s", result_text(entry, "unit"));
    }
}

static void add_contest(Listing *listing, const json_t *row, const char *name) {
    const json_t *entry = result_find(json_object_get(row, "verdict"), name);
    if (!entry) return;
    g_autofree char *label = overview_label(row);
    double chance = 100 * result_number(entry, "chance");
    listing_row(listing);
    listing_cell(listing, "%s", label);
    listing_cell(listing, "%s", name);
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

static void add_verdicts(GArray *listings, const json_t *rows) {
    const char *beneath = "zones.substrate.max";
    Listing *listing = NULL;
    size_t index = 0;
    json_t *row = NULL;
    json_array_foreach(rows, index, row) {
        if (!result_find(row, "verdict.sentence")) continue;
        if (!listing) {
            listing_row(listing = listings_add(listings, "Against the baseline", true, 3));
            for (const char *const *heading =
                     (const char *[]){"run", "result", "change", "90% band", "chance lower",
                                      "conduction", "friction", NULL};
                 *heading; heading++)
                listing_cell(listing, "%s", *heading);
        }
        add_contest(listing, row, result_text(row, "uncertainty.focus"));
        if (strcmp(result_text(row, "uncertainty.focus"), beneath) != 0)
            add_contest(listing, row, beneath);
    }
    if (listing) listing = listings_add(listings, "Verdict", false, 1);
    json_array_foreach(rows, index, row) {
        if (!result_find(row, "verdict.sentence") ||
            json_object_size(json_object_get(row, "inputs")))
            continue;
        listing_row(listing);
        listing_cell(listing, "%s", result_text(row, "verdict.sentence"));
    }
    if (listing && !listing->rows->len) g_array_remove_index(listings, listings->len - 1);
}

GArray *tables_of_study(const Overview *overview) {
    static const char *const errors[][3] = {
        {"error against the readings", "comparison.mean_error_percent",
         "comparison.worst_error_percent"},
        {"with each condition left out", "calibration.cross_validated_error_percent",
         "calibration.cross_validated_worst_percent"}};
    GArray *listings = listings_create();
    if (overview->count <= OVERVIEW_WHOLE_ROWS) add_runs(listings, overview);
    else add_ranges(listings, overview);
    if (overview->count <= OVERVIEW_WHOLE_ROWS) add_verdicts(listings, overview->rows);
    if (result_find(overview->summary, "calibration"))
        add_parameters(listings, result_find(overview->summary, "calibration.parameters"));
    Listing *listing = result_find(overview->summary, errors[0][1])
                           ? listings_add(listings, "Agreement", false, 3)
                           : NULL;
    for (int i = 0; listing && i < 2 && result_find(overview->summary, errors[i][1]); i++) {
        listing_row(listing);
        listing_cell(listing, "%s", errors[i][0]);
        listing_cell(listing, "mean %.1f%%, worst %.1f%%",
                     result_number(overview->summary, errors[i][1]),
                     result_number(overview->summary, errors[i][2]));
    }
    return listings;
}

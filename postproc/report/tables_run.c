#include <math.h>
#include <string.h>

#include "postproc/files/columns.h"
#include "postproc/names.h"
#include "postproc/report/tables.h"

/* A line is a label and a phrase in which {path:format} stands for a result. It is left out if a
 * result is missing or false; a part in [brackets] is left out by itself. {!path} must be false. */
typedef struct {
    const char *label, *phrase;
    bool detail; /* only in the full tables */
} Line;

/* clang-format off */
static const Line heat_lines[] = {
    {"INVALID", "{!valid}a contact at {heat.contact_peak:%.0f} C is past the work's melting point, "
                "{heat.melting_point:%.0f} C", false},
    {"contact", "{heat.contact_width:%.3f} x {heat.contact_length:%.3f} mm"
                "[, chip compression {heat.chip_compression:%.2f}]", false},
    {"forces", "{heat.cutting_force:%.1f} N cutting[, {heat.thrust_force:%.1f} N thrust][ ({heat.mechanics})]", false},
    {"sources", "{heat.shear_power:%.1f} W shear, {heat.rake_friction:%.1f} W rake friction, "
                "{heat.flank_friction:%.1f} W flank friction", true},
    {"chip", "shear angle {heat.shear_angle:%.1f} degrees, sticking for {heat.sticking_length:%.3f} mm", true},
    {"anchored by", "{heat.anchored}strength_factor {heat.factors.strength_factor:%.3f}, thrust_factor "
                    "{heat.factors.thrust_factor:%.3f}, merchant_angle {heat.factors.merchant_angle:%.1f}, "
                    "contact_factor {heat.factors.contact_factor:%.3f}", false},
    {"shares of heat", "chip {heat.chip_share:%.3f}, work {heat.work_share:%.3f}, tool {heat.tool_share:%.3f}", true},
    {"rake", "{heat.rake_power:%.2f} W, q1 {heat.q1:%.4g} W/m2 ({heat.model})", false},
    {"flank", "{heat.flank_power:%.2f} W, q2 {heat.q2:%.4g} W/m2", false},
    {"cutting temperature", "{heat.cutting_temperature:%.1f} C", true},
    {"balance", "{balance.in:%.3f} W in, {balance.out:%.3f} W out", false},
    {"process", "Ra {process.roughness:%.3g} um[, life {process.life:%.3g} min]"
                "[, {process.power:%.0f} W][, {process.removal_rate:%.3g} cm3/min]", false},
    {"laws", "roughness: {process.roughness_law}[; life: {process.life_law}]", false},
    {"crater", "{wear.crater.distance:%.2f} mm from the edge, at {wear.crater.temperature:%.0f} C and "
               "{wear.crater.pressure:%.0f} MPa; relative rate {wear.relative_rate:%.3g}"
               "[, {wear.crater.rate:%.3g} um/min]", false},
    {"wear", "relative life {wear.relative_life:%.3g}[, life {wear.life:%.3g} min]"
             "; activation {wear.activation:%.0f} K", false},
    {"supports", "{stress.reaction.seat:%.1f} N on the seat, {stress.reaction.pocket:%.1f} N on the pocket", true},
    {"no roughness", "{process.roughness_missing}", true},
    {"no life", "{process.life_missing}", true},
    {"mesh", "{mesh.unknowns:%.0f} unknowns, {mesh.cells:%.0f} cells"
             "[, estimated error {mesh.estimated_error:%.2g} of the rise]", false},
    {"time", "{time.steps:%.0f} steps; highest peak {time.highest_peak:%.1f} C, "
             "steady peak {time.steady_peak:%.1f} C", false},
    {"95% of steady", "peak after {time.to_95_percent.zones.insert.max:%.3g} s"
                      "[, insert's mean after {time.to_95_percent.zones.insert.mean:%.3g} s]", false},
    {"contour", "hottest at station {contour.hottest_station:%.0f}, {contour.hottest_position:%.4g} mm; "
                "{contour.time:%.3g} min[, {contour.life_used:%.3g} of an edge's life]", false},
    {"optimum", "{optimum.productivity:%.4g} cm3/min[, cost {optimum.cost:%.4g} per cm3]; "
                "objective {optimum.objective:%.5g}", false},
    {"schedule", "{optimum.schedule_time:%.3g} min, which saves {optimum.time_saved_percent:%.1f}% "
                 "on the best constant regime", false},
};
/* clang-format on */

/* Appends the phrase up to a closing bracket or its end. Returns whether every result was there. */
static bool append_phrase(GString *text, const char **phrase, const json_t *result) {
    bool whole = true;
    for (const char *at = *phrase; *at && *at != ']'; *phrase = ++at) {
        if (*at == '[') {
            gsize before = text->len;
            at++;
            if (!append_phrase(text, &at, result)) g_string_truncate(text, before);
        } else if (*at == '{') {
            g_autofree char *path = g_strndup(at + 1, strcspn(at + 1, "}"));
            at += strlen(path) + 1;
            char *format = strchr(path, ':');
            if (format) *format++ = '\0';
            const json_t *leaf = result_find(result, path + (*path == '!'));
            whole &= leaf && json_is_false(leaf) == (*path == '!');
            if (format) g_string_append_printf(text, format, result_number(result, path));
            else g_string_append(text, result_text(result, path));
        } else {
            g_string_append_c(text, *at);
        }
    }
    return whole;
}

static void add_pair(Listing *listing, const char *label, const char *text) {
    listing_row(listing);
    listing_cell(listing, "%s", label);
    listing_cell(listing, "%s", text);
}

static void add_heat(GArray *listings, const json_t *result, bool full) {
    Listing *listing = listings_add(listings, "Cut and heat balance", false, 3);
    for (const Line *line = heat_lines; line < heat_lines + G_N_ELEMENTS(heat_lines); line++) {
        g_autoptr(GString) text = g_string_new(NULL);
        if ((full || !line->detail) && append_phrase(text, &(const char *){line->phrase}, result))
            add_pair(listing, line->label, text->str);
    }
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (result_find(result, "optimum.values"), key, value) {
        g_autofree char *text = g_strdup_printf("%s = %.5g", key, json_number_value(value));
        add_pair(listing, "best", text);
    }
    g_autofree char *binding = join_texts(result_find(result, "optimum.binding"));
    if (result_find(result, "optimum"))
        add_pair(listing, "held back by", *binding ? binding : "no limit");
}

static void add_headings(Listing *listing, const char *const *headings) {
    listing_row(listing);
    for (; *headings; headings++) listing_cell(listing, "%s", *headings);
}

static void add_zones(GArray *listings, const json_t *zones, bool full) {
    Listing *listing = listings_add(listings, "Zones", true, 1);
    add_headings(listing, (const char *[]){"zone", "mean C", "max C", "min C", full ? "size" : NULL,
                                           "hottest at, mm", NULL});
    const char *name = NULL;
    json_t *zone = NULL;
    json_object_foreach ((json_t *)zones, name, zone) {
        if (!full && (g_strv_contains((const char *[]){"rake", "flank", "coating", NULL}, name) ||
                      (g_str_has_prefix(name, "layer_") && json_object_get(zones, "layer_7"))))
            continue;
        listing_row(listing);
        listing_cell(listing, "%s", name);
        for (const char *const *key = (const char *[]){"mean", "max", "min", NULL}; *key; key++)
            listing_number(listing, "%.1f", result_number(zone, *key));
        if (!full) continue;
        bool surface = json_object_get(zone, "area");
        listing_number(listing, surface ? "%.4g mm²" : "%.4g mm³",
                       result_number(zone, surface ? "area" : "volume"));
        listing_cell(listing, "%.2f, %.2f, %.3f", result_number(zone, "max_x"),
                     result_number(zone, "max_y"), result_number(zone, "max_z"));
    }
}

static void add_probes(GArray *listings, const json_t *probes) {
    const char *name = NULL;
    json_t *probe = NULL;
    bool measured = false;
    json_object_foreach ((json_t *)probes, name, probe)
        measured |= json_object_get(probe, "measured") != NULL;
    Listing *listing = listings_add(listings, "Probes", true, 1);
    add_headings(listing, (const char *[]){"probe", "reads C", measured ? "measured C" : NULL,
                                           "error", NULL});
    json_object_foreach ((json_t *)probes, name, probe) {
        listing_row(listing);
        listing_cell(listing, "%s", name);
        listing_number(listing, "%.1f", result_number(probe, "temperature"));
        if (measured) listing_number(listing, "%.1f", result_number(probe, "measured"));
        if (measured) listing_number(listing, "%+.1f%%", result_number(probe, "error_percent"));
    }
}

static void add_stations(GArray *listings, const char *caption, const json_t *series, size_t most) {
    static const char *const columns[][2] = {{"position", "%.4g"},
                                             {"speed", "%.1f"},
                                             {"feed", "%.3f"},
                                             {"zones.insert.max", "%.1f"},
                                             {"process.roughness", "%.2f"},
                                             {"process.life", "%.3g"}};
    Listing *listing = listings_add(listings, caption, true, 1U << G_N_ELEMENTS(columns));
    add_headings(listing, (const char *[]){"position mm", "m/min", "mm/rev", "peak C", "Ra um",
                                           "life min", "", NULL});
    size_t count = series_length(series), every = (count + most - 2) / (most - 1);
    for (size_t i = 0; i < count; i++) {
        g_autoptr(json_t) row = series_row(series, i, NULL);
        bool hottest = json_is_true(json_object_get(row, "hottest"));
        if (count > most && i % every && !hottest && i + 1 < count) continue;
        listing_row(listing);
        for (size_t c = 0; c < G_N_ELEMENTS(columns); c++)
            listing_number(listing, columns[c][1], result_number(row, columns[c][0]));
        listing_cell(listing, "%s",
                     hottest                                         ? "hottest"
                     : strcmp(result_text(row, "status"), "ok") != 0 ? result_text(row, "status")
                                                                     : result_text(row, "binding"));
    }
}

static const char *const stress_rows[][2] = {{"tension", "largest tension"},
                                             {"von_mises", "von Mises"},
                                             {"in_plane_max", "highest in plane"},
                                             {"in_plane_min", "lowest in plane"},
                                             {"in_plane_range", "range in a cycle"},
                                             {"interface_shear", "interface shear"},
                                             {"interface_tension", "interface tension"}};

static void add_stress(GArray *listings, const json_t *stress, bool full) {
    Listing *listing = listings_add(listings, "Stress", true, 3);
    add_headings(listing, (const char *[]){"stress", "", "MPa", "at, mm", NULL});
    const char *name = NULL;
    json_t *part = NULL;
    json_object_foreach ((json_t *)stress, name, part) {
        bool named = false;
        bool brief = !full && json_object_get(stress, "layer_4");
        if (g_str_has_prefix(name, brief ? "layer_" : "coating")) continue;
        for (size_t r = 0; r < G_N_ELEMENTS(stress_rows); r++) {
            if (!json_object_get(part, stress_rows[r][0])) continue;
            double at[3];
            for (int axis = 0; axis < 3; axis++) {
                g_autofree char *key = g_strdup_printf("%s_%c", stress_rows[r][0], 'x' + axis);
                at[axis] = round(100 * result_number(part, key)) / 100 + 0.0;
            }
            listing_row(listing);
            listing_cell(listing, "%s", named ? "" : name);
            listing_cell(listing, "%s", stress_rows[r][1]);
            listing_number(listing, "%.0f", round(result_number(part, stress_rows[r][0])) + 0.0);
            listing_cell(listing, "%.2f, %.2f, %.2f", at[0], at[1], at[2]);
            named = true;
        }
    }
}

static void add_worn_layers(GArray *listings, const json_t *wear) {
    Listing *listing = NULL;
    const char *name = NULL;
    json_t *part = NULL;
    json_object_foreach ((json_t *)wear, name, part) {
        if (!json_object_get(part, "time")) continue;
        if (!listing)
            add_headings(listing = listings_add(listings, "Wear", true, 1),
                         (const char *[]){"layer", "worn through after, min", NULL});
        listing_row(listing);
        listing_cell(listing, "%s", name);
        listing_number(listing, "%.3g", result_number(part, "time"));
    }
}

static void add_band(Listing *listing, const json_t *band) {
    listing_cell(listing, "%.0f to %.0f", result_number(band, "low"), result_number(band, "high"));
}

static void add_band_row(Listing *listing, const json_t *result, const char *name) {
    const json_t *band = result_find(json_object_get(result, "uncertainty"), name);
    if (!band) return;
    listing_row(listing);
    listing_cell(listing, "%s, %s", name, result_unit(name));
    listing_number(listing, "%.0f", result_number(result, name));
    add_band(listing, band);
    add_band(listing, json_object_get(band, "inputs"));
    add_band(listing, json_object_get(band, "model"));
}

static void add_bands(GArray *listings, const json_t *result) {
    static const char *const names[] = {"time.highest_peak",
                                        "zones.insert.max",
                                        "zones.rake_contact.mean",
                                        "zones.substrate.max",
                                        "heat.cutting_force",
                                        "heat.thrust_force",
                                        NULL};
    Listing *listing = listings_add(listings, "Error bars", true, 1);
    add_headings(listing, (const char *[]){"result", "value", "90% band", "inputs alone",
                                           "model alone", NULL});
    const char *name = result_text(result, "uncertainty.focus");
    bool of_probe = g_str_has_prefix(name, "probes.");
    if (!g_strv_contains(names, name) && !of_probe) add_band_row(listing, result, name);
    for (const char *const *usual = names; *usual; usual++) add_band_row(listing, result, *usual);
    json_t *probe = NULL;
    json_object_foreach (result_find(result, "probes"), name, probe) {
        g_autofree char *path = g_strdup_printf("probes.%s.temperature", name);
        add_band_row(listing, result, path);
    }
}

static void add_drivers(GArray *listings, const json_t *tree, size_t most) {
    Listing *listing = listings_add(listings, "What to measure next", true, 3);
    g_autofree char *heading = g_strconcat("what widens ", result_text(tree, "focus"), NULL);
    add_headings(listing, (const char *[]){heading, "basis", "share", NULL});
    for (size_t i = 0; i < MIN(json_array_size(json_object_get(tree, "drivers")), most); i++) {
        const char *name = json_string_value(json_array_get(json_object_get(tree, "drivers"), i));
        add_pair(listing, name,
                 json_string_value(json_array_get(json_object_get(tree, "bases"), i)));
        listing_number(
            listing, "%.1f%%",
            100 * json_number_value(json_object_get(json_object_get(tree, "shares"), name)));
    }
    add_pair(listing, "the model's own error", "validation");
    listing_number(listing, "%.1f%%", 100 * result_number(tree, "model_share"));
}

GArray *tables_of_run(const json_t *result, bool full) {
    GArray *listings = listings_create();
    add_heat(listings, result, full);
    if (json_object_get(result, "zones"))
        add_zones(listings, json_object_get(result, "zones"), full);
    if (json_object_size(json_object_get(result, "probes")))
        add_probes(listings, json_object_get(result, "probes"));
    if (json_object_get(result, "uncertainty")) {
        add_bands(listings, result);
        add_drivers(listings, json_object_get(result, "uncertainty"), full ? 30 : 5);
    }
    if (json_object_get(result, "stress"))
        add_stress(listings, json_object_get(result, "stress"), full);
    add_worn_layers(listings, json_object_get(result, "wear"));
    if (json_object_get(result, "stations"))
        add_stations(listings, "Stations at constant settings", json_object_get(result, "stations"),
                     full ? 60 : 12);
    if (json_object_get(result, "schedule"))
        add_stations(listings, "Schedule", json_object_get(result, "schedule"), full ? 60 : 12);
    return listings;
}

#include <math.h>
#include <string.h>

#include "postproc/report/tables.h"
#include "postproc/report/words.h"

typedef struct {
    const char *label, *phrase;
    unsigned when;
} TableLine;

enum {
    ALWAYS = 0,
    DETAIL = 1, /* only in the full tables */
    IN_CUT = 2, /* not in a pause */
    IN_PAUSE = 4,
    FRESH = 8, /* unless the edge evolves */
    EVOLVING = 16
};

/* clang-format off */
static const TableLine heat_lines[] = {
    {"Contact", "{heat.contact_width:%.3f} × {heat.contact_length:%.3f} mm"
                "[, chip compression {heat.chip_compression:%.2f}]", ALWAYS},
    {"Forces", "{heat.cutting_force:%.1f} N cutting[, {heat.thrust_force:%.1f} N thrust, of which {heat.feed_force:%.1f} N feed and {heat.passive_force:%.1f} N passive][ ({heat.mechanics})]", ALWAYS},
    {"Edge", "the chip meets {heat.rake_angle:%.1f}° of rake, and a radius of {heat.edge_radius:~}", ALWAYS},
    {"Heat sources", "{heat.shear_power:%.1f} W shear, {heat.rake_friction:%.1f} W rake friction, "
                "{heat.flank_friction:%.1f} W flank friction", DETAIL},
    {"Chip", "shear angle {heat.shear_angle:%.1f}°, sticking for {heat.sticking_length:%.3f} mm", DETAIL},
    {"Anchored by", "{heat.anchored}strength_factor {heat.factors.strength_factor:%.3f}, thrust_factor "
                    "{heat.factors.thrust_factor:%.3f}, merchant_angle {heat.factors.merchant_angle:%.1f}, "
                    "contact_factor {heat.factors.contact_factor:%.3f}", ALWAYS},
    {"Rake heat", "{heat.rake_power:%.2f} W into the tool, flux q1 {heat.q1:~} ({heat.model})", IN_CUT},
    {"Flank heat", "{heat.flank_power:%.2f} W into the tool, flux q2 {heat.q2:~}", IN_CUT},
    {"Balance", "{balance.in:%.2f} W in, {balance.out:%.2f} W out", IN_CUT},
    {"Last pause", "{balance.out:%.2f} W out as it ends", IN_PAUSE},
    {"Cutting temperature", "{heat.cutting_temperature:%.1f} °C, the mean of both contacts", DETAIL | IN_CUT},
    {"Process", "Ra {process.roughness:~}[, life {process.life:~}][, {process.power:~}]"
                "[, {process.removal_rate:~}]", FRESH},
    {"Process", "Ra {process.roughness:~}[, {process.power:~}][, {process.removal_rate:~}]"
                "[; process.life {process.life:~}]", EVOLVING},
    {"Laws", "roughness: {process.roughness_law}[; life: {process.life_law}]", ALWAYS},
    {"Crater", "{wear.crater.distance:%.2f} mm from the edge, at {wear.crater.temperature:~} and "
               "{wear.crater.pressure:~}; relative rate {wear.relative_rate:~}[, {wear.crater.rate:~}]", ALWAYS},
    {"Wear", "relative life {wear.relative_life:~}[, life {wear.life:~}]"
             "; activation {wear.activation:%.0f} K", FRESH},
    {"At life's end", "VB {wear.flank_wear:~}, KT {wear.crater_depth:~}"
                      "[; Taylor's exponent {wear.taylor_exponent:%.2f}]", ALWAYS},
    {"Supports", "{stress.reaction.seat:%.1f} N on the seat, {stress.reaction.pocket:%.1f} N on the pocket", DETAIL},
    {"No roughness", "{process.roughness_missing}", DETAIL},
    {"No life", "{process.life_missing}", DETAIL},
    {"Mesh", "{mesh.unknowns:%.0f} unknowns, {mesh.cells:%.0f} cells[, {time.steps:%.0f} time steps]"
             "[, estimated error {mesh.estimated_error:~}]", ALWAYS},
    {"95% of steady", "peak after {time.to_95_percent.zones.insert.max:~}"
                      "[, insert's mean after {time.to_95_percent.zones.insert.mean:~}]", ALWAYS},
    {"Search", "objective {optimum.objective:%.5g}, after {optimum.evaluations:%.0f} runs", ALWAYS},
};
/* clang-format on */

bool tables_ends_in_pause(const json_t *result) {
    const json_t *cutting = result_find(result, "history.cutting");
    return json_is_false(json_array_get(cutting, json_array_size(cutting) - 1));
}

static void add_heat(GArray *listings, const json_t *result, bool full) {
    bool paused = tables_ends_in_pause(result);
    Listing *listing =
        listings_add(listings,
                     json_object_get(result, "time") ? "Cut and heat balance, at the end"
                                                     : "Cut and heat balance",
                     false, 3);
    for (const TableLine *line = heat_lines; line < heat_lines + G_N_ELEMENTS(heat_lines); line++) {
        if (line->when & (result_find(result, "wear.ended_by") ? FRESH : EVOLVING)) continue;
        g_autoptr(GString) text = g_string_new(NULL);
        if ((full || !(line->when & DETAIL)) && !(line->when & (paused ? IN_CUT : IN_PAUSE)) &&
            listing_append_phrase(text, line->phrase, result))
            listing_texts(listing, (const char *[]){line->label, text->str, NULL});
    }
}

/* A layer's name comes with its material. */
static void add_part(Listing *listing, const char *name, const Value *document) {
    g_autofree char *key = g_str_has_prefix(name, "layer_")
                               ? g_strconcat("coating.", name + strlen("layer_"), NULL)
                               : NULL;
    const Value *layer = key ? value_find(document, key) : NULL;
    listing_row(listing);
    listing_cell(listing, layer ? "%s, %s" : "%s", words_zone(name).text, words_layer(layer).text);
}

static void add_place(Listing *listing, const json_t *tree, const char *prefix) {
    double at[3];
    for (int axis = 0; axis < 3; axis++) {
        g_autofree char *key = g_strdup_printf("%s%c", prefix, 'x' + axis);
        at[axis] = round(100 * result_number(tree, key)) / 100 + 0.0;
    }
    listing_cell(listing, "%.2f, %.2f, %.2f", at[0], at[1], at[2]);
}

static void add_zones(GArray *listings, const json_t *result, const Value *document, bool full) {
    const json_t *zones = json_object_get(result, "zones"),
                 *highest = result_find(result, "time.highest.zones");
    Listing *listing = listings_add(listings, "Zones", true, 1);
    listing_texts(listing,
                  highest ? (const char *[]){"Zone", "Highest mean\n°C", "Highest peak\n°C",
                                             "Last mean\n°C", "Last peak\n°C", NULL}
                          : (const char *[]){"Zone", "Mean\n°C", "Peak\n°C", "Lowest\n°C",
                                             full ? "Size" : NULL, "Peak at x, y, z\nmm", NULL});
    const char *name = NULL;
    json_t *zone = NULL;
    json_object_foreach ((json_t *)zones, name, zone) {
        if (!full && (g_strv_contains((const char *[]){"rake", "flank", "coating", NULL}, name) ||
                      (g_str_has_prefix(name, "layer_") && json_object_get(zones, "layer_7"))))
            continue;
        add_part(listing, name, document);
        for (int last = !highest; last < 2; last++)
            for (const char *const *key =
                     (const char *[]){"mean", "max", highest ? NULL : "min", NULL};
                 *key; key++)
                listing_number(listing, "%.1f",
                               result_number(last ? zone : json_object_get(highest, name), *key));
        if (!full || highest) continue;
        const char *size = json_object_get(zone, "area") ? "area" : "volume";
        g_autofree char *path = g_strconcat("zones.any.", size, NULL);
        listing_cell(listing, "%s", words_value(path, result_number(zone, size), 3).text);
        add_place(listing, zone, "max_");
    }
}

static void add_probes(GArray *listings, const json_t *result, bool full) {
    const json_t *probes = json_object_get(result, "probes"),
                 *highest = result_find(result, "time.highest.probes");
    const char *name = NULL;
    json_t *probe = NULL;
    bool measured = false;
    json_object_foreach ((json_t *)probes, name, probe)
        measured |= json_object_get(probe, "measured") != NULL;
    Listing *listing = listings_add(listings, "Probes", true, 1);
    listing_texts(listing, (const char *[]){"Probe", highest ? "Highest\n°C" : "Reads\n°C",
                                            highest ? "Last\n°C" : NULL, NULL});
    if (measured) listing_cell(listing, "Measured\n°C");
    if (measured) listing_cell(listing, "Error\n%%");
    if (full) listing_cell(listing, "At x, y, z\nmm");
    json_object_foreach ((json_t *)probes, name, probe) {
        listing_texts(listing, (const char *[]){name, NULL});
        if (highest)
            listing_number(listing, "%.1f",
                           result_number(json_object_get(highest, name), "temperature"));
        listing_number(listing, "%.1f", result_number(probe, "temperature"));
        if (measured) listing_number(listing, "%.1f", result_number(probe, "measured"));
        if (measured) listing_number(listing, "%+.1f", result_number(probe, "error_percent"));
        if (full) add_place(listing, probe, "");
    }
}

static void add_stations(GArray *listings, const char *caption, const json_t *series, size_t most) {
    bool estimated =
        result_find(series, "wear.estimated_life") && !result_find(series, "process.life");
    const char *const columns[][2] = {{"position", "%.4g"},
                                      {"speed", "%.1f"},
                                      {"feed", "%.3f"},
                                      {"zones.insert.max", "%.1f"},
                                      {"process.roughness", "%.2f"},
                                      {estimated ? "wear.estimated_life" : "process.life", "%.1f"}};
    Listing *listing = listings_add(listings, caption, true, 1U << G_N_ELEMENTS(columns));
    listing_texts(listing, (const char *[]){
                               "Position\nmm", "Speed\nm/min", "Feed\nmm/rev", "Peak\n°C", "Ra\nµm",
                               estimated ? "Estimated\nlife, min" : "Life\nmin", "", NULL});
    size_t count = series_length(series), every = (count + most - 2) / (most - 1);
    for (size_t i = 0; i < count; i++) {
        g_autoptr(json_t) row = series_row(series, i, NULL);
        bool hottest = json_is_true(json_object_get(row, "hottest"));
        if (count > most && i % every && !hottest && i + 1 < count) continue;
        listing_row(listing);
        for (size_t c = 0; c < G_N_ELEMENTS(columns); c++)
            listing_number(listing, columns[c][1], result_number(row, columns[c][0]));
        g_autofree char *binding = words_of_limits(json_object_get(row, "binding"));
        listing_cell(listing, "%s",
                     hottest                                         ? "hottest"
                     : strcmp(result_text(row, "status"), "ok") != 0 ? result_text(row, "status")
                                                                     : binding);
    }
}

static const char *const stress_rows[][2] = {{"tension", "largest tension"},
                                             {"von_mises", "von Mises"},
                                             {"in_plane_max", "highest in plane"},
                                             {"in_plane_min", "lowest in plane"},
                                             {"in_plane_range", "range in a cycle"},
                                             {"interface_shear", "interface shear"},
                                             {"interface_tension", "interface tension"}};

static void add_stress(GArray *listings, const json_t *stress, const Value *document, bool full) {
    Listing *listing = listings_add(listings, "Stress", true, 3);
    listing_texts(listing,
                  (const char *[]){"Part", "Extreme", "Stress\nMPa", "At x, y, z\nmm", NULL});
    const char *name = NULL;
    json_t *part = NULL;
    json_object_foreach ((json_t *)stress, name, part) {
        bool named = false;
        bool brief = !full && json_object_get(stress, "layer_4");
        if (g_str_has_prefix(name, brief ? "layer_" : "coating")) continue;
        if (g_str_equal(name, "cutting_zone") && !full) continue;
        for (size_t r = 0; r < G_N_ELEMENTS(stress_rows); r++) {
            if (!json_object_get(part, stress_rows[r][0])) continue;
            g_autofree char *prefix = g_strconcat(stress_rows[r][0], "_", NULL);
            add_part(listing, named ? "" : name, document);
            listing_cell(listing, "%s", stress_rows[r][1]);
            listing_number(listing, "%.0f", round(result_number(part, stress_rows[r][0])) + 0.0);
            add_place(listing, part, prefix);
            named = true;
        }
    }
}

static void add_fracture(GArray *listings, const json_t *stress, const Value *document) {
    if (!result_find(stress, "coating.crack_release")) return;
    Listing *listing =
        listings_add(listings, "Energy released, and its ratio to what is needed", true, 1);
    listing_texts(listing, (const char *[]){"Layer", "Crack, in the cut\nJ/m²", "Anywhere\nJ/m²",
                                            "Spall, in the cut\nJ/m²", "Anywhere\nJ/m²", NULL});
    const char *name = NULL;
    json_t *whole = NULL;
    json_object_foreach ((json_t *)stress, name, whole) {
        if (!g_str_has_prefix(name, "layer_")) continue;
        add_part(listing, name, document);
        for (int column = 0; column < 4; column++) {
            const json_t *part =
                column % 2 ? whole : json_object_get(json_object_get(stress, "cutting_zone"), name);
            if (!part) {
                listing_cell(listing, "%s", "");
                continue;
            }
            listing_cell(listing, "%.1f (%.2f)",
                         result_number(part, column < 2 ? "crack_release" : "spall_release"),
                         result_number(part, column < 2 ? "crack_ratio" : "spall_ratio"));
        }
    }
}

static void add_worn_layers(GArray *listings, const json_t *wear, const Value *document) {
    Listing *listing = NULL;
    const char *name = NULL;
    json_t *part = NULL;
    json_object_foreach ((json_t *)wear, name, part) {
        double rake = fmax(result_number(part, "time"), result_number(part, "estimated_time")),
               flank = fmax(result_number(part, "flank.time"),
                            result_number(part, "flank.estimated_time"));
        if (!g_str_has_prefix(name, "layer_")) continue;
        if (!listing)
            listing_texts(listing = listings_add(listings,
                                                 json_object_get(wear, "estimated_life")
                                                     ? "Layers worn through, by estimate"
                                                     : "Layers worn through",
                                                 true, 1),
                          (const char *[]){"Layer", "On the rake\nmin", "At x\nmm", "At y\nmm",
                                           "On the flank\nmin", NULL});
        add_part(listing, name, document);
        if (isnan(rake) || json_is_false(json_object_get(part, "worn_through")))
            listing_cell(listing, "not in its life");
        else listing_rounded(listing, rake, 3);
        listing_number(listing, "%.2f", result_number(part, "x"));
        listing_number(listing, "%.2f", result_number(part, "y"));
        listing_rounded(listing, flank, 3);
    }
}

static void add_band(Listing *listing, const json_t *band) {
    listing_cell(listing, "%.0f to %.0f", result_number(band, "low"), result_number(band, "high"));
}

static void add_band_row(Listing *listing, const json_t *result, const char *name) {
    g_autofree char *in_cut = result_name_in_cut(result, name);
    const json_t *band = result_find(json_object_get(result, "uncertainty"), in_cut);
    if (!band) return;
    const char *moment = "";
    if (strcmp(in_cut, name) != 0) moment = ", as the cut ends";
    else if (json_object_get(result, "time") && !g_str_has_prefix(name, "time."))
        moment = ", at the end";
    listing_row(listing);
    listing_cell(listing, "%s%s", words_label(name).text, moment);
    listing_number(listing, "%.0f", result_number(result, in_cut));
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
    listing_texts(listing, (const char *[]){"Result", "Value", "90% band", "Inputs alone",
                                            "Model alone", NULL});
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
    g_autofree char *heading =
        g_strconcat("What widens the ", term_of(result_text(tree, "focus")).name, NULL);
    listing_texts(listing, (const char *[]){heading, "Basis", "Share\n%", NULL});
    for (size_t i = 0; i < MIN(json_array_size(json_object_get(tree, "drivers")), most); i++) {
        const char *name = json_string_value(json_array_get(json_object_get(tree, "drivers"), i)),
                   *basis = json_string_value(json_array_get(json_object_get(tree, "bases"), i));
        Term term = term_of(name);
        listing_texts(listing, (const char *[]){term.name, basis, NULL});
        listing_number(
            listing, "%.1f",
            100 * json_number_value(json_object_get(json_object_get(tree, "shares"), name)));
    }
    listing_texts(listing, (const char *[]){"the model's own error", "validation", NULL});
    listing_number(listing, "%.1f", 100 * result_number(tree, "model_share"));
}

void tables_of_run(GArray *listings, const json_t *result, const Value *document, bool full) {
    if (json_object_get(result, "zones")) add_zones(listings, result, document, full);
    if (json_object_size(json_object_get(result, "probes"))) add_probes(listings, result, full);
    add_heat(listings, result, full);
    if (json_object_get(result, "uncertainty")) {
        add_bands(listings, result);
        add_drivers(listings, json_object_get(result, "uncertainty"), full ? 30 : 5);
    }
    if (json_object_get(result, "stress"))
        add_stress(listings, json_object_get(result, "stress"), document, full);
    if (full || !result_find(result, "stress.layer_7"))
        add_fracture(listings, json_object_get(result, "stress"), document);
    add_worn_layers(listings, json_object_get(result, "wear"), document);
    if (json_object_get(result, "stations"))
        add_stations(listings, "Stations at constant settings", json_object_get(result, "stations"),
                     full ? 60 : 12);
    if (json_object_get(result, "schedule"))
        add_stations(listings, "Schedule", json_object_get(result, "schedule"), full ? 60 : 12);
}

#include "postproc/draw/bands.h"
#include "postproc/draw/map.h"
#include "postproc/draw/plate.h"
#include "postproc/report/figures.h"
#include "postproc/report/tables.h"
#include "postproc/report/words.h"

static const json_t *picture(const json_t *result, const char *name) {
    return result_find(json_object_get(result, ROW_PICTURES), name);
}

void figures_add_views(Gallery *gallery, const json_t *result, const char *whose) {
    static const char *const views[][2] = {{"tool", "The whole tool"},
                                           {"corner", "The working corner"}};
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
        g_autofree char *title = gallery_title(views[i][1], whose, result);
        gallery_add(
            gallery, views[i][0], 0,
            plate_of_scene(picture(result, views[i][0]), views[i][0], title, &gallery->style));
    }
    double found[2] = {INFINITY, -INFINITY};
    map_widen(picture(result, "stack"), found);
    if (!(found[0] <= found[1])) return;
    Levels levels = levels_even(found, gallery->style.temperature, "°C");
    g_autofree char *title =
        gallery_title("Section under the chip, magnified in height", whose, result);
    gallery_add(gallery, "stack", 0,
                bands_of_stack(picture(result, "stack"), title, &levels, &gallery->style));
}

static void add_bar(Chart *chart, const char *label, double value) {
    if (!isnan(value)) chart_point(chart, value, chart_row(chart, label));
}

static void add_shares(Gallery *gallery, const json_t *heat, const char *whose) {
    static const char *const parts[][2] = {
        {"chip", "chip_share"}, {"workpiece", "work_share"}, {"tool", "tool_share"}};
    double total = result_number(heat, "shear_power") + result_number(heat, "rake_friction") +
                   result_number(heat, "flank_friction");
    g_autofree char *what = g_strdup_printf("Where the cut's %.0f W go", total),
                    *title = gallery_title(what, whose, NULL);
    Chart *chart = chart_create(title, "Heat flow (W)", NULL);
    chart_trace(chart, "", TRACE_BARS);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        double share = result_number(heat, parts[i][1]);
        g_autofree char *label = g_strdup_printf("%s, %.1f%%", parts[i][0], 100 * share);
        add_bar(chart, label, share * total);
    }
    gallery_add_chart(gallery, "heat-shares", 0, chart);
}

void figures_add_heat(Gallery *gallery, const json_t *result, const char *whose) {
    if (tables_ends_in_pause(result)) return;
    add_shares(gallery, json_object_get(result, "heat"), whose);
    bool in_time = json_object_get(result, "time");
    double seat = result_highest(picture(result, "seat_loss")),
           clamp = result_highest(picture(result, "clamp_loss")),
           out = result_number(result, "balance.out");
    if (isnan(seat)) return;
    g_autofree char *title = gallery_title(
        in_time ? "Into and out of the tool, at the end" : "Into and out of the tool", whose, NULL);
    const struct {
        const char *label;
        double power;
    } flows[] = {{"rake contact", result_number(result, "heat.rake_power")},
                 {"flank contact", result_number(result, "heat.flank_power")},
                 {"seat", -seat},
                 {"clamp", -clamp},
                 {"free faces", seat + clamp - out},
                 {"being stored", in_time ? out - result_number(result, "balance.in") : 0}};
    Chart *chart = chart_create(title, "Heat flow into the tool (W)", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(flows); i++) {
        if (!(fabs(flows[i].power) > 1e-6 * fabs(out))) continue;
        chart_trace(chart, flows[i].power > 0 ? "in" : "out", TRACE_BARS);
        add_bar(chart, flows[i].label, flows[i].power);
    }
    gallery_add_chart(gallery, "heat-paths", 0, chart);
}

void figures_add_stress_and_wear(Gallery *gallery, const json_t *results) {
    static const char *const maps[][2] = {
        {"stress-layer", "Largest stress in the outermost layer's plane"},
        {"stress-section", "Largest principal stress in the substrate's section"},
        {"stress-range", "Range of stress over a cycle"},
        {"wear", "Rate of wear, against its own highest"}};
    size_t count = json_array_size(results);
    for (size_t m = 0; m < G_N_ELEMENTS(maps); m++) {
        bool wear = g_str_equal(maps[m][0], "wear");
        double found[2] = {INFINITY, -INFINITY};
        for (size_t i = 0; i < count; i++)
            map_widen(picture(json_array_get(results, i), maps[m][0]), found);
        if (!(found[0] <= found[1])) continue;
        Levels levels = wear ? levels_even((double[]){0, 100}, (double[]){0, 100}, "%")
                             : levels_even(found, gallery->style.stress, "MPa");
        levels.diverging = !wear;
        for (size_t i = 0; i < count; i++) {
            const json_t *result = json_array_get(results, i);
            const char *when = m >= 2 || !json_object_get(result, "time") ? ""
                               : picture(result, "stress_in_cut")         ? ", as a cut ends"
                                                                          : ", at the end";
            g_autofree char *whose = gallery_whose(result),
                            *id = g_strdup_printf("%s-%zu", maps[m][0], i),
                            *what = g_strconcat(maps[m][1], when, NULL),
                            *title = gallery_title(what, whose, NULL);
            gallery_add(
                gallery, maps[m][0], json_object_get(result, "run") ? (int)i + 1 : 0,
                plate_of_map(picture(result, maps[m][0]), id, title, &levels, &gallery->style));
        }
    }
}

void figures_add_limits(Gallery *gallery, const json_t *result, int number) {
    g_autoptr(json_t) limits = json_deep_copy(picture(result, "limits"));
    size_t index = 0;
    json_t *entry = NULL;
    json_array_foreach(json_object_get(limits, "limits"), index, entry) {
        g_autofree char *limit = words_of_limits(json_object_get(entry, "name")),
                        *name = g_strconcat("breaks ", limit, NULL);
        result_put_text(entry, "name", name);
    }
    json_array_foreach(json_object_get(limits, "axes"), index, entry) {
        const char *key = result_text(entry, "key");
        double factor = term_of(key).factor;
        result_put(entry, "best",
                   factor * result_number(result_find(result, "optimum.values"), key));
        result_put(entry, "low", factor * result_number(entry, "low"));
        result_put(entry, "high", factor * result_number(entry, "high"));
        result_put_text(entry, "label", words_label(key).text);
    }
    g_autofree char *whose = gallery_whose(result),
                    *title =
                        gallery_title(json_is_true(json_object_get(limits, "interpolated"))
                                          ? "All limits hold in the white region (interpolated)"
                                          : "All limits hold in the white region",
                                      whose, NULL);
    gallery_add(gallery, "feasible", number, bands_of_limits(limits, title, &gallery->style));
}

static void add_faces(Gallery *gallery, const json_t *result, const char *whose) {
    static const char *const maps[][2] = {
        {"rake", "Rake face"}, {"flank", "Flank"}, {"section", "Section along the chip's flow"}};
    double found[2] = {INFINITY, result_highest(picture(result, "peak"))};
    for (size_t i = 0; i < G_N_ELEMENTS(maps); i++) map_widen(picture(result, maps[i][0]), found);
    if (!(found[0] <= found[1])) return;
    Levels levels = levels_even(found, gallery->style.temperature, "°C");
    for (size_t i = 0; i < G_N_ELEMENTS(maps); i++) {
        g_autofree char *title = gallery_title(maps[i][1], whose, result);
        gallery_add(
            gallery, maps[i][0], 0,
            plate_of_map(picture(result, maps[i][0]), maps[i][0], title, &levels, &gallery->style));
    }
}

void figures_of_run(Gallery *gallery, const json_t *result) {
    g_autoptr(json_t) alone = json_pack("[O]", result);
    gallery->heading = "The best choice";
    figures_add_limits(gallery, result, 0);
    figures_add_series(gallery, alone, "schedule");
    gallery->heading = "Along the contour";
    figures_add_series(gallery, alone, "stations");
    gallery->heading = "In time";
    figures_add_series(gallery, alone, "history");
    gallery->heading =
        json_object_get(result, "contour") ? "The tool at the hottest station" : "The tool";
    g_autofree char *whose = gallery_whose(result);
    figures_add_views(gallery, result, whose);
    add_faces(gallery, result, whose);
    gallery->heading = "Stress and wear";
    figures_add_stress_and_wear(gallery, alone);
    gallery->heading = "Profiles";
    figures_add_profiles(gallery, alone);
    figures_add_series(gallery, alone, "profile");
    gallery->heading = "Where the heat goes";
    figures_add_heat(gallery, result, whose);
}

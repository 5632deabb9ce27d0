#include "postproc/draw/bands.h"
#include "postproc/draw/plate.h"
#include "postproc/report/figures.h"
#include "postproc/report/tables.h"
#include "postproc/report/words.h"

static void add_scene(Gallery *gallery, const Pictures *pictures, const Scene *scene,
                      const char *name, const char *what, const char *whose) {
    g_autofree char *title = gallery_title(what, whose, pictures);
    gallery_add(gallery, name, 0, plate_of_scene(scene, name, title, &gallery->style));
}

void figures_add_views(Gallery *gallery, const Pictures *pictures, const char *whose) {
    add_scene(gallery, pictures, pictures->tool, "tool", "The whole tool", whose);
    add_scene(gallery, pictures, pictures->corner, "corner", "The working corner", whose);

    const LayerStack *stack = pictures->stack;
    if (!stack) return;
    double found[2] = {INFINITY, -INFINITY};
    levels_find_ends(stack->values, stack->columns * stack->rows, found);
    if (!(found[0] <= found[1])) return;
    Levels levels = levels_even(found, gallery->style.temperature, "°C");
    g_autofree char *title =
        gallery_title("Section under the chip, magnified in height", whose, pictures);
    gallery_add(gallery, "stack", 0, bands_of_stack(stack, title, &levels, &gallery->style));
}

void figures_add_design(Gallery *gallery, const Pictures *pictures, const char *whose) {
    const Map *rake = pictures->maps[MAP_RAKE_COATING], *flank = pictures->maps[MAP_FLANK_COATING];
    double found[2] = {0, 0};
    map_widen(rake, found);
    map_widen(flank, found);
    /* So that an even coating lies within a band, and not on the edge of one. */
    Levels levels =
        levels_even((double[]){0, fmax(1.001 * found[1], 0.1)}, (double[]){NAN, NAN}, "µm");
    g_autofree char *on_rake = gallery_title(flank ? "Coating on the rake face"
                                                   : "Coating, the same on rake and flanks",
                                             whose, NULL),
                    *on_flank = gallery_title("Coating on the flank", whose, NULL),
                    *section = gallery_title("Section through the edge, to scale", whose, NULL);
    gallery_add(gallery, "coating-rake", 0,
                plate_of_lettered_map(rake, "coating-rake", on_rake, &levels, &gallery->style));
    gallery_add(gallery, "coating-flank", 0,
                plate_of_lettered_map(flank, "coating-flank", on_flank, &levels, &gallery->style));
    gallery_add(gallery, "edge", 0, plate_of_section(pictures->edge, section, &gallery->style));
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

void figures_add_heat(Gallery *gallery, const DrawnRun *run, const char *whose) {
    const json_t *result = run->result;
    if (tables_ends_in_pause(result)) return;
    add_shares(gallery, json_object_get(result, "heat"), whose);
    bool in_time = json_object_get(result, "time");
    double seat = run->pictures->seat_loss, clamp = run->pictures->clamp_loss,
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

typedef struct {
    MapKind kind;
    const char *name, *title;
} MapFigure;

static const MapFigure temperature_figures[] = {
    {MAP_RAKE, "rake", "Rake face"},
    {MAP_FLANK, "flank", "Flank"},
    {MAP_SECTION, "section", "Section along the chip's flow"},
};

static const MapFigure stress_and_wear_figures[] = {
    {MAP_LAYER_STRESS, "stress-layer", "Largest stress in the outermost layer's plane"},
    {MAP_SECTION_STRESS, "stress-section", "Largest principal stress in the substrate's section"},
    {MAP_STRESS_RANGE, "stress-range", "Range of stress over a cycle"},
    {MAP_WEAR, "wear", "Rate of wear, against its own highest"},
};

/* The words after a title that say which moment of a run in time a map shows. */
static const char *moment_of(const DrawnRun *run, MapKind kind) {
    if (kind == MAP_STRESS_RANGE || kind == MAP_WEAR) return "";
    if (!json_object_get(run->result, "time")) return "";
    return run->pictures->stress_in_cut ? ", as a cut ends" : ", at the end";
}

static void add_stress_or_wear(Gallery *gallery, const MapFigure *figure, const DrawnRun *runs,
                               int count) {
    double found[2] = {INFINITY, -INFINITY};
    for (int i = 0; i < count; i++) map_widen(runs[i].pictures->maps[figure->kind], found);
    if (!(found[0] <= found[1])) return;
    Levels levels;
    if (figure->kind == MAP_WEAR) {
        const double whole[2] = {0, 100};
        levels = levels_even(whole, whole, "%");
    } else {
        levels = levels_even(found, gallery->style.stress, "MPa");
        levels.diverging = true;
    }

    for (int i = 0; i < count; i++) {
        const DrawnRun *run = &runs[i];
        g_autofree char *whose = gallery_whose(run->result);
        g_autofree char *id = g_strdup_printf("%s-%d", figure->name, i);
        g_autofree char *what = g_strconcat(figure->title, moment_of(run, figure->kind), NULL);
        g_autofree char *title = gallery_title(what, whose, NULL);
        bool in_study = json_object_get(run->result, "run");
        const Map *map = run->pictures->maps[figure->kind];
        gallery_add(gallery, figure->name, in_study ? i + 1 : 0,
                    plate_of_map(map, id, title, &levels, &gallery->style));
    }
}

void figures_add_stress_and_wear(Gallery *gallery, const DrawnRun *runs, int count) {
    for (size_t i = 0; i < G_N_ELEMENTS(stress_and_wear_figures); i++)
        add_stress_or_wear(gallery, &stress_and_wear_figures[i], runs, count);
}

void figures_add_limits(Gallery *gallery, const DrawnRun *run, int number) {
    const LimitsMap *map = run->pictures->limits;
    if (!map) return;
    g_auto(GStrv) names = g_new0(char *, map->limit_count + 1);
    for (int i = 0; i < map->limit_count; i++) {
        g_autoptr(json_t) limit = json_string(map->limits[i].name);
        g_autofree char *words = words_of_limits(limit);
        names[i] = g_strconcat("breaks ", words, NULL);
    }
    LimitsLabels labels = {.limits = names};
    Phrase axes[2];
    for (int i = 0; i < 2; i++) {
        const char *key = map->axes[i].key;
        axes[i] = words_label(key);
        labels.axes[i] = axes[i].text;
        labels.factors[i] = term_of(key).factor;
        labels.best[i] = result_number(result_find(run->result, "optimum.values"), key);
    }

    const char *what = map->interpolated ? "All limits hold in the white region (interpolated)"
                                         : "All limits hold in the white region";
    g_autofree char *whose = gallery_whose(run->result);
    g_autofree char *title = gallery_title(what, whose, NULL);
    gallery_add(gallery, "feasible", number, bands_of_limits(map, &labels, title, &gallery->style));
}

static void add_faces(Gallery *gallery, const Pictures *pictures, const char *whose) {
    double found[2] = {INFINITY, pictures->peak};
    for (size_t i = 0; i < G_N_ELEMENTS(temperature_figures); i++)
        map_widen(pictures->maps[temperature_figures[i].kind], found);
    if (!(found[0] <= found[1])) return;
    Levels levels = levels_even(found, gallery->style.temperature, "°C");
    for (size_t i = 0; i < G_N_ELEMENTS(temperature_figures); i++) {
        const MapFigure *figure = &temperature_figures[i];
        const Map *map = pictures->maps[figure->kind];
        g_autofree char *title = gallery_title(figure->title, whose, pictures);
        gallery_add(gallery, figure->name, 0,
                    plate_of_map(map, figure->name, title, &levels, &gallery->style));
    }
}

void figures_of_run(Gallery *gallery, const json_t *result, const Pictures *pictures) {
    const DrawnRun run = {result, pictures};
    gallery->heading = "The best choice";
    figures_add_limits(gallery, &run, 0);
    figures_add_series(gallery, &run, 1, "schedule");
    gallery->heading = "Along the contour";
    figures_add_series(gallery, &run, 1, "stations");
    figures_add_life(gallery, &run, 1);
    gallery->heading = "In time";
    figures_add_series(gallery, &run, 1, "history");
    gallery->heading =
        json_object_get(result, "contour") ? "The tool at the hottest station" : "The tool";
    g_autofree char *whose = gallery_whose(result);
    figures_add_views(gallery, pictures, whose);
    add_faces(gallery, pictures, whose);
    gallery->heading = "The design";
    figures_add_design(gallery, pictures, whose);
    gallery->heading = "Stress and wear";
    figures_add_stress_and_wear(gallery, &run, 1);
    gallery->heading = "Profiles";
    figures_add_profiles(gallery, &run, 1);
    figures_add_series(gallery, &run, 1, "profile");
    gallery->heading = "Where the heat goes";
    figures_add_heat(gallery, &run, whose);
}

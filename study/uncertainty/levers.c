#include "study/uncertainty/levers.h"

#include <string.h>

#include "input/document.h"
#include "input/schema.h"
#include "materials/ranges.h"
#include "study/uncertainty/model_error.h"

typedef struct {
    const Run *run;
    const Case *spec;
    GArray *levers;
} Lister;

static void lever_clear(void *item) {
    g_free(((Lever *)item)->name);
    g_free(((Lever *)item)->key);
    value_destroy(((Lever *)item)->follows);
}

static Spread spread_of(double centre, Range90 range) {
    return (Spread){SPREAD_FACTOR, centre, -log(range.low) / BAND_DEVIATIONS,
                    log(range.high) / BAND_DEVIATIONS};
}

/* The first lever on a thing holds, and the case's own come first. Takes the lever's texts. */
static void add(const Lister *lister, Lever lever) {
    for (guint i = 0; i < lister->levers->len; i++) {
        const Lever *known = &g_array_index(lister->levers, Lever, i);
        if (known->kind == lever.kind && strcmp(known->key, lever.key) == 0 &&
            (lever.kind != LEVER_FIGURE ||
             strcmp(known->material->name, lever.material->name) == 0)) {
            lever_clear(&lever);
            return;
        }
    }
    g_array_append_val(lister->levers, lever);
}

/* The library's entry that is in effect for a key of [materials.NAME]. */
static const char *entry_for(const Case *spec, const Material *material, const char *key) {
    if (material != &spec->cut.workpiece)
        return strcmp(key, "friction_factor") == 0
                   ? material_friction_key(material, &spec->cut.workpiece)
                   : key;
    const char *hot = strcmp(key, "conductivity") == 0    ? "hot_conductivity"
                      : strcmp(key, "specific_heat") == 0 ? "hot_specific_heat"
                                                          : key;
    return spec->cut.mechanics == MECHANICS_PREDICTED && material_figure(material, hot) ? hot : key;
}

/* NAN if the library has none. A table of laws counts as 1. */
static double library_number(const Case *spec, const Material *material, const char *entry) {
    if (g_str_has_prefix(entry, "johnson_cook."))
        return value_number_or(material_library_figure(material, "johnson_cook"),
                               strchr(entry, '.') + 1, NAN);
    if (strcmp(entry, "chip_laws") == 0) return material_figure(material, entry) ? 1 : NAN;
    return material_number(material, entry,
                           material == &spec->cut.workpiece ? WORK_TEMPERATURE : TOOL_TEMPERATURE);
}

/* `fallback` is what the model takes if the material has no such figure; NAN if it takes none. */
static void add_figure(const Lister *lister, const Material *material, const char *key,
                       double fallback) {
    if (!material->name || value_find(material->own, key)) return;
    const char *entry = entry_for(lister->spec, material, key);
    g_autofree char *head = g_strndup(entry, strcspn(entry, "."));
    const Value *figure = value_get(material->figures, head);
    double centre = library_number(lister->spec, material, entry);
    if (isnan(centre) && isnan(fallback)) return;
    /* What was fitted on steel 45 is only an estimate on any other work. */
    bool lent = strcmp(key, "friction_factor") == 0 && centre != 1 &&
                !material_is(&lister->spec->cut.workpiece, "steel-45");
    char *name = g_strdup_printf("materials.%s.%s",
                                 material->own ? material->own->key : material->name, key);
    add(lister,
        (Lever){.kind = figure ? LEVER_FIGURE : LEVER_KEY,
                .name = name,
                .key = g_strdup(figure ? entry : name),
                .material = material,
                .spread = spread_of(figure ? centre : fallback,
                                    figure_range(entry, lent ? NULL : figure)),
                .basis = figure && lent ? "estimate" : value_text_or(figure, "basis", "assumed")});
}

static void add_figures(const Lister *lister, const Material *material, const char *const *keys) {
    for (; *keys; keys++) add_figure(lister, material, *keys, NAN);
}

static void add_tool(const Lister *lister) {
    const Case *spec = lister->spec;
    for (int region = 0; region < FIRST_LAYER + spec->layer_count; region++) {
        const Material *material = &spec->materials[region];
        add_figures(lister, material,
                    (const char *[]){"conductivity", spec->time.present ? "density" : NULL,
                                     "specific_heat", NULL});
        if (lister->run->cut_model.prediction && region != BODY_SHIM && region != BODY_HOLDER)
            add_figure(lister, material, "friction_factor", 1);
    }
}

static void add_assumed(const Lister *lister, LeverKind kind, const char *key, double centre,
                        Range90 range) {
    const Value *stated = value_find(lister->spec->document, key);
    if (kind != LEVER_PRESETS && stated && stated->origin.source) return;
    if (isnan(centre) && stated) centre = stated->number;
    add(lister, (Lever){.kind = kind,
                        .name = g_strdup(key),
                        .key = g_strdup(key),
                        .spread = spread_of(centre, range),
                        .basis = "assumed"});
}

static void add_force_factor(const Lister *lister, char *name, double factor, const char *basis) {
    add(lister, (Lever){.kind = LEVER_FORCES,
                        .name = name,
                        .key = g_strdup(name),
                        .spread = spread_of(1, (Range90){1 / factor, factor}),
                        .basis = basis});
}

/* Each law of force was measured by itself, so its error is not that of another coating's. A
 * coating with no law takes the bare tool's, and may rub otherwise. The factors are estimates. */
static void add_force_laws(const Lister *lister) {
    const Cut *cut = &lister->spec->cut;
    const Material *coating = lister->run->cut_model.outermost,
                   *substrate = &lister->spec->materials[BODY_INSERT];
    if (!isnan(cut->cutting_force + cut->thrust_force)) return;
    const Material *listed =
        cut->figures.tabulated && forces_have_law(cut, coating) ? coating : NULL;
    bool measured = forces_were_measured(cut, substrate, listed);
    if (cut->figures.tabulated && !cut->figures.own_force_laws)
        add_force_factor(lister,
                         g_strconcat("force law of ", listed ? listed->name : "bare carbide", NULL),
                         measured ? 1.1 : 1.2, measured ? "read" : "borrowed");
    if (coating && !listed)
        add_force_factor(lister, g_strconcat("forces with ", coating->name, NULL), 1.15, "assumed");
}

static void add_work(const Lister *lister) {
    const Cut *cut = &lister->spec->cut;
    const Material *work = &cut->workpiece;
    const Prediction *prediction = lister->run->cut_model.prediction;
    add_figures(lister, work, (const char *[]){"conductivity", "density", "specific_heat", NULL});
    if (!prediction) {
        add_figures(lister, work,
                    (const char *[]){"diffusivity", "tensile_strength", "chip_laws",
                                     "chip_compression", "kienzle_force", "kienzle_exponent",
                                     "thrust_ratio", NULL});
        add_force_laws(lister);
        add_assumed(lister, LEVER_KEY, "cut.diameter", NAN, (Range90){1 / 3.0, 3});
        return;
    }
    /* The strength factor stands for the whole flow stress at room temperature. */
    if (!value_find(work->own, "johnson_cook.A")) add_figure(lister, work, "strength_factor", NAN);
    add_figures(lister, work, (const char *[]){"johnson_cook.m", "melting_point", NULL});
    add_figure(lister, work, "friction", prediction->regime.work.friction);
    add_figure(lister, work, "merchant_angle", prediction->regime.work.factors.merchant / DEGREE);
    if (!value_get(work->own, "hardness") && material_figure(work, "hardness"))
        add_assumed(lister, LEVER_KEY, "cut.hardness", material_number(work, "hardness", 0),
                    figure_range("hardness", value_get(work->figures, "hardness")));
    if (isnan(cut->edge_radius))
        add_assumed(lister, LEVER_HONE, "insert.edge_radius",
                    prediction->regime.edge_radius / MICRON, (Range90){0.4, 2.5});
}

/* The ranges are estimates of what is met in a workshop. */
static void add_surroundings(const Lister *lister) {
    const Case *spec = lister->spec;
    const Value *document = spec->document;
    if (spec->cut.model != HEAT_PRESCRIBED)
        add_assumed(lister, LEVER_KEY, "cut.flank_wear", NAN, (Range90){1 / 3.0, 2});
    add_assumed(lister, LEVER_KEY, "cooling.air", NAN, (Range90){0.4, 2.5});
    add_assumed(lister, LEVER_KEY, "cooling.seat", NAN, (Range90){0.25, 4});
    if (spec->cooling.by_preset)
        add_assumed(lister, LEVER_PRESETS, "cooling.preset", 1, (Range90){0.4, 2.5});
    for (int i = 0; value_get(document, "holder") && i < 2; i++)
        add_assumed(lister, LEVER_KEY, i ? "holder.shim_joint" : "holder.insert_joint", USUAL_JOINT,
                    (Range90){1 / 3.0, 3});
    if (!value_find(document, "cooling.ambient")->origin.source)
        add(lister, (Lever){.name = g_strdup("cooling.ambient"),
                            .key = g_strdup("cooling.ambient"),
                            .spread = {SPREAD_NORMAL, spec->cooling.ambient, 3, 3},
                            .basis = "assumed"});
}

/* The run's material that a key of [materials] is about, and the rest of that key. */
static const Material *material_of(const Case *spec, const char *path, const char **key) {
    const char *name = path + strlen("materials.");
    *key = name + strcspn(name, ".") + 1;
    g_autofree char *word = g_strndup(name, strcspn(name, "."));
    for (int region = -1; region < FIRST_LAYER + spec->layer_count; region++) {
        const Material *material = region < 0 ? &spec->cut.workpiece : &spec->materials[region];
        if (material->name && material_is(material, word)) return material;
    }
    return NULL;
}

/* A table is known by its largest value, and varies as a whole. */
static double stated_number(const Value *value) {
    double largest = 0;
    for (int i = 0; value && i < value->count; i++)
        if (fabs(value->items[i]->items[1]->number) > fabs(largest))
            largest = value->items[i]->items[1]->number;
    return !value ? NAN : value->count ? largest : value->number;
}

/* Finds what the case's key acts on here, and its value. False if this run has no such part. */
static bool aim(const Lister *lister, const char *path, Lever *lever) {
    const Case *spec = lister->spec;
    const Prediction *prediction = lister->run->cut_model.prediction;
    const char *key = NULL;
    double *centre = &lever->spread.centre;
    if (g_str_has_prefix(path, "coating.") &&
        g_ascii_strtoll(path + strlen("coating."), NULL, 10) > spec->layer_count)
        return false;
    if (g_str_has_prefix(path, "holder.") && !value_get(spec->document, "holder")) return false;
    if (g_str_has_prefix(path, "materials.") && !(lever->material = material_of(spec, path, &key)))
        return false;
    const Material *material = lever->material;
    if (material && !value_find(material->own, key)) {
        lever->kind = LEVER_FIGURE;
        lever->key = g_strdup(entry_for(spec, material, key));
        *centre = library_number(spec, material, lever->key);
        return true;
    }

    lever->key =
        material ? g_strdup_printf("materials.%s.%s", material->own->key, key) : g_strdup(path);
    *centre = stated_number(value_find(spec->document, lever->key));
    if (isnan(*centre) && prediction && strcmp(path, "insert.edge_radius") == 0) {
        lever->kind = LEVER_HONE;
        *centre = prediction->regime.edge_radius / MICRON;
    }
    if (isnan(*centre) && strcmp(path, "cut.hardness") == 0)
        *centre = material_number(&spec->cut.workpiece, "hardness", 0);
    if (isnan(*centre) && g_pattern_match_simple("holder.*_joint", path)) *centre = USUAL_JOINT;
    return true;
}

static bool is_named_by_case(const Case *spec, const char *stream) {
    g_autofree char *key = g_strndup(stream, strcspn(stream, " "));
    const Value *fitted = value_get(spec->document, "fitted");
    bool named = false;
    for (int i = 0; fitted && i < fitted->count; i++)
        named |= strcmp(value_text_or(fitted->items[i], "key", ""), key) == 0;
    for (guint i = 0; i < spec->uncertainty.doubts->len; i++)
        named |= strcmp(g_array_index(spec->uncertainty.doubts, Doubt, i).key, key) == 0;
    return named;
}

/* A fitted value has nothing to make up for in a cause that is switched off. */
static Value *follows_that_vary(const Case *spec, const Value *follows) {
    Value *kept = value_create(VALUE_TABLE, (Origin){0});
    for (int i = 0; follows && i < follows->count; i++) {
        const char *stream = follows->items[i]->key;
        if (g_str_has_prefix(stream, MODEL_STREAM)
                ? spec->uncertainty.model_error
                : spec->uncertainty.library || is_named_by_case(spec, stream))
            value_put(kept, stream, value_copy(follows->items[i]));
    }
    return kept;
}

static bool add_doubt(const Lister *lister, const Doubt *doubt, Warnings *warnings, Error *error) {
    Lever lever = {.spread = doubt->spread,
                   .basis = doubt->fitted ? "calibrated" : "given",
                   .origin = doubt->origin};
    if (!aim(lister, doubt->key, &lever)) {
        warn(warnings, WARNING_UNUSED, doubt->key,
             "the uncertainty of %s is not used, since the tool has no such part", doubt->key);
        return true;
    }
    lever.name = g_strdup(doubt->name);
    lever.follows = follows_that_vary(lister->spec, doubt->follows);
    Spread *spread = &lever.spread;
    if (doubt->relative) spread->low = spread->high = spread->high * fabs(spread->centre);
    add(lister, lever);
    if (isnan(spread->centre))
        return error_at(error, &(Value){.origin = doubt->origin},
                        "%s has an uncertainty but no value; give it one in the case", doubt->key);
    if (spread->form == SPREAD_EVEN &&
        (spread->centre < spread->low || spread->centre > spread->high))
        warn(warnings, WARNING_MISMATCH, doubt->key,
             "%s is %g, outside its range in [uncertainty], so the bands need not hold this run's "
             "own numbers",
             doubt->key, spread->centre);
    return true;
}

GArray *levers_list(const Run *run, Warnings *warnings, Error *error) {
    g_autoptr(GArray) levers = g_array_new(FALSE, FALSE, sizeof(Lever));
    g_array_set_clear_func(levers, lever_clear);
    const UncertaintySettings *settings = &run->spec->uncertainty;
    Lister lister = {run, run->spec, levers};
    for (guint i = 0; i < settings->doubts->len; i++)
        if (!add_doubt(&lister, &g_array_index(settings->doubts, Doubt, i), warnings, error))
            return NULL;
    if (!settings->library) return g_steal_pointer(&levers);

    if (run->spec->cut.model != HEAT_PRESCRIBED) add_work(&lister);
    add_tool(&lister);
    add_surroundings(&lister);
    return g_steal_pointer(&levers);
}

GArray *levers_of_friction(const Run *run) {
    const CutModel *cut_model = &run->cut_model;
    Lister lister = {run, run->spec, g_array_new(FALSE, FALSE, sizeof(Lever))};
    g_array_set_clear_func(lister.levers, lever_clear);
    if (cut_model->prediction)
        add_figure(&lister,
                   cut_model->outermost ? cut_model->outermost : &run->spec->materials[BODY_INSERT],
                   "friction_factor", 1);
    else if (run->spec->cut.model != HEAT_PRESCRIBED) add_force_laws(&lister);
    return lister.levers;
}

bool lever_is_scale(const Lever *lever) {
    const Spread *spread = &lever->spread;
    if (spread->form == SPREAD_FACTOR || lever->kind != LEVER_KEY) return spread->centre > 0;
    const char *unit = schema_key(case_keys, lever->key, NULL)->unit;
    /* A deviation that reaches zero has no logarithm. */
    return strcmp(unit, "C") != 0 && strcmp(unit, "degrees") != 0 && spread->centre > 0 &&
           spread_value(spread, -4, 0) > 0;
}

Run *lever_pull(const Lever *lever, double value, Value *document, Imports *imports) {
    double factor = value / lever->spread.centre;
    Tweak tweak = {.hone = lever->kind == LEVER_HONE ? value * MICRON : 0,
                   .forces = lever->kind == LEVER_FORCES ? factor : 0,
                   .presets = lever->kind == LEVER_PRESETS ? factor : 0};
    if (lever->kind == LEVER_FIGURE) {
        tweak.material = g_intern_string(lever->material->name);
        tweak.figures = figures_scaled(lever->material->figures, lever->key, factor);
    }
    Value *stated = lever->kind == LEVER_KEY ? value_find(document, lever->key) : NULL;
    Error error;
    if (stated && stated->count) figure_scale(stated, factor);
    else if (lever->kind == LEVER_KEY &&
             !document_set_number(document, lever->key, value, &error)) {
        value_destroy(document);
        return run_failed(&error);
    }
    return run_create_tweaked(document, tweak, imports);
}

#include "study/uncertainty/compare_variants.h"

#include <string.h>

#include "simulation/solve_cut.h"
#include "study/uncertainty/draws.h"
#include "study/uncertainty/error_bars.h"
#include "study/uncertainty/model_error.h"

#define RESOLVED 3e-3 /* of a rise: about the difference between two meshes of one tool */

/* The case's own properties of the work, but for those that say how it rubs on the tool. */
static Value *properties_of_work(const Cut *cut) {
    Value *own = cut->workpiece.own ? value_copy(cut->workpiece.own)
                                    : value_create(VALUE_TABLE, (Origin){0});
    for (const char *const *key = (const char *[]){"force_laws", "friction", "thrust_factor", NULL};
         *key; key++)
        value_destroy(value_take(own, *key));
    return own;
}

static bool same_cut(const Case *first, const Case *second) {
    const Cut *a = &first->cut, *b = &second->cut;
    g_autoptr(Value) one = properties_of_work(a), other = properties_of_work(b);
    return a->model != HEAT_PRESCRIBED && value_equal(one, other) && a->diameter == b->diameter &&
           a->model == b->model && a->mechanics == b->mechanics &&
           strcmp(a->workpiece.name, b->workpiece.name) == 0 && a->speed == b->speed &&
           a->feed == b->feed && a->depth == b->depth && a->approach_angle == b->approach_angle &&
           a->rake_angle == b->rake_angle && a->flank_wear == b->flank_wear &&
           !(fabs(a->hardness - b->hardness) > 0) && !first->contour.present &&
           !first->economics.present && isnan(first->mesh.tolerance);
}

void compare_variants_prepare(SystemCache *cache, const CellSizes *sizes, Run *run,
                              const Run *baseline) {
    if (!run->ok || !run->surface || !baseline->ok || !same_cut(run->spec, baseline->spec)) return;
    g_autoptr(Run) mixed = run_rubbing_like(run->spec, baseline->spec);
    cache->searching = true;
    solve_cut(cache, sizes, mixed);
    cache->searching = false;
    if (!mixed->ok) return;

    run->conduction = json_object();
    const char *name = NULL;
    json_t *output = NULL;
    json_object_foreach (json_object_get(run->surface, "outputs"), name, output)
        result_put(run->conduction, name, result_number(mixed->result, name));
}

/* Lower counts as better, and a tie as half. */
static void compare(const Draws *own, const Draws *other, int count, const char *name,
                    json_t *entry) {
    g_autofree double *changes = draws_of(own, name), *before = draws_of(other, name);
    double better = 0;
    for (int i = 0; i < count; i++) {
        changes[i] -= before[i];
        better += fabs(changes[i]) <= 1e-7 * fabs(before[i]) ? 0.5 : changes[i] < 0;
    }
    draws_put_band(changes, count, entry);
    result_put(entry, "chance", better / count);
}

static char *words_for(const char *name) {
    static const char *const known[][2] = {{USUAL_FOCUS, "the peak"},
                                           {"time.highest_peak", "the highest peak"},
                                           {"zones.substrate.max", "the substrate's peak"},
                                           {"zones.rake_contact.mean", "the contact's mean"},
                                           {"heat.cutting_force", "the cutting force"},
                                           {"heat.thrust_force", "the thrust"}};
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (strcmp(name, known[i][0]) == 0) return g_strdup(known[i][1]);
    return g_strdup(name);
}

/* 1 if it is surely higher, -1 if surely lower, and else 0. */
static int direction(const json_t *entry, const json_t *output) {
    double size = result_number(output, "value") - result_number(output, "zero");
    if (!(fabs(result_number(entry, "change")) > RESOLVED * fabs(size))) return 0;
    return (result_number(entry, "low") > 0) - (result_number(entry, "high") < 0);
}

static void append_change(GString *text, const char *name, const json_t *entry) {
    double change = result_number(entry, "change"), low = result_number(entry, "low"),
           high = result_number(entry, "high");
    int decimals = fmax(fabs(low), fabs(high)) < 10;
    g_string_append_printf(text, "%+.*f %s (90%% band %+.*f to %+.*f)", decimals, change,
                           quantity_of(name) == QUANTITY_TEMPERATURE ? "K" : "N", decimals, low,
                           decimals, high);
}

static bool friction_is_assumed(const json_t *row) {
    return json_is_true(result_find(row, ROW_SURFACE ".friction_assumed"));
}

static void put_sentence(const json_t *row, const json_t *baseline, json_t *verdict) {
    const char *focus = result_text(row, "uncertainty.focus"), *beneath = "zones.substrate.max";
    const json_t *outputs = result_find(row, ROW_SURFACE ".outputs"),
                 *entry = result_find(verdict, focus);
    if (!entry) return;
    int way = direction(entry, json_object_get(outputs, focus));
    bool heat = quantity_of(focus) == QUANTITY_TEMPERATURE;
    g_autofree char *what = words_for(focus);
    g_autoptr(GString) text = g_string_new(NULL);
    if (way)
        g_string_append_printf(text, "%s %s than %s: %s changes by ", result_text(row, "variant"),
                               heat ? (way < 0 ? "runs cooler" : "runs hotter")
                                    : (way < 0 ? "cuts more lightly" : "cuts harder"),
                               result_text(baseline, "variant"), what);
    else
        g_string_append_printf(text, "%s and %s cannot be told apart by %s, which changes by ",
                               result_text(row, "variant"), result_text(baseline, "variant"), what);
    append_change(text, focus, entry);

    int below = direction(result_find(verdict, beneath), json_object_get(outputs, beneath));
    if (below && below != way && strcmp(focus, USUAL_FOCUS) == 0) {
        g_string_append_printf(text, ", but the substrate is %s, by ",
                               below < 0 ? "cooler" : "hotter");
        append_change(text, beneath, result_find(verdict, beneath));
    }
    result_put_text(verdict, "sentence", g_string_append_c(text, '.')->str);
    json_object_set_new(verdict, "distinct", json_boolean(way != 0));
}

void compare_variants(json_t *row, const json_t *baseline) {
    const json_t *own = json_object_get(row, ROW_SURFACE),
                 *other = json_object_get(baseline, ROW_SURFACE);
    if (!own || !other) return;
    g_autoptr(Streams) streams = streams_create(own);
    g_autoptr(Draws) after = draws_create(own, streams, (Varying){true, true, NULL}),
                     before = draws_create(other, streams, (Varying){true, true, NULL});
    json_t *verdict = result_branch(row, "verdict"), *output = NULL;
    const char *name = NULL;
    json_object_foreach (json_object_get(own, "outputs"), name, output) {
        double start = result_number(baseline, name), end = result_number(row, name);
        const json_t *mixed = json_object_get(json_object_get(row, ROW_CONDUCTION), name);
        /* The first layer of one coating is not the first layer of another. */
        bool minor = g_str_has_suffix(name, ".min") || g_str_has_prefix(name, "zones.layer_");
        if (isnan(start) || (minor && strcmp(name, result_text(row, "uncertainty.focus")) != 0))
            continue;
        json_t *entry = result_branch(verdict, name);
        result_put(entry, "change", end - start);
        compare(after, before, streams_length(streams), name, entry);
        if (mixed) result_put(entry, "conduction", json_number_value(mixed) - start);
        if (mixed) result_put(entry, "friction", end - json_number_value(mixed));
    }
    json_object_set_new(verdict, "friction_assumed",
                        json_boolean(friction_is_assumed(row) || friction_is_assumed(baseline)));
    put_sentence(row, baseline, verdict);
}

#include "study/uncertainty/compare_variants.h"

#include <string.h>

#include "postproc/files/overview.h"
#include "simulation/run_result.h"
#include "study/uncertainty/model_error.h"

/* No result has these names. */
#define ROW_SURFACE "_surface"
#define ROW_CONDUCTION "_conduction"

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

void compare_variants_prepare(SystemCache *cache, const CellSizes *sizes, const Run *run,
                              const Run *baseline, ErrorBars *bars) {
    if (!baseline->ok || !same_cut(run->spec, baseline->spec)) return;
    g_autoptr(Run) mixed = run_rubbing_like(run->spec, baseline->spec);
    simulate(cache, sizes, wanted_temperatures(), &mixed, 1);
    if (!mixed->ok) return;
    g_autoptr(json_t) result = run_result(mixed);
    const ResponseSurface *surface = bars->surface;
    bars->conduction = g_new(double, surface->outputs->len);
    for (guint i = 0; i < surface->outputs->len; i++)
        bars->conduction[i] = result_number(result, surface_output(surface, i)->name);
}

void compare_variants_store(const ErrorBars *bars, json_t *row) {
    const ResponseSurface *surface = bars->surface;
    json_object_set_new(row, ROW_SURFACE, response_surface_store(surface));
    for (guint i = 0; bars->conduction && i < surface->outputs->len; i++)
        result_put(result_branch(row, ROW_CONDUCTION), surface_output(surface, i)->name,
                   bars->conduction[i]);
}

void compare_variants_forget(json_t *row) {
    json_object_del(row, ROW_SURFACE);
    json_object_del(row, ROW_CONDUCTION);
}

/* Lower counts as better, and a tie as half. `changes` come as the variant's samples. */
static void put_chance(double *changes, const double *before, int count, json_t *entry) {
    double better = 0;
    for (int i = 0; i < count; i++) {
        changes[i] -= before[i];
        if (fabs(changes[i]) <= 1e-7 * fabs(before[i])) better += 0.5;
        else if (changes[i] < 0) better++;
    }
    error_band_report(error_band_of(changes, count), entry);
    result_put(entry, "chance", better / count);
}

static char *words_for(const char *name) {
    if (g_str_has_prefix(name, TIME_CUT_END)) name += strlen(TIME_CUT_END);
    static const char *const known[][2] = {{USUAL_FOCUS, "the peak"},
                                           {"time.highest_peak", "the highest peak"},
                                           {"zones.substrate.max", "the substrate's peak"},
                                           {"zones.rake_contact.mean", "the contact's mean"},
                                           {"heat.cutting_force", "the cutting force"},
                                           {"heat.thrust_force", "the thrust"},
                                           {"heat.feed_force", "the feed force"},
                                           {"heat.passive_force", "the passive force"}};
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (strcmp(name, known[i][0]) == 0) return g_strdup(known[i][1]);
    return g_strdup(name);
}

/* 1 if a result is surely higher, -1 if surely lower, and else 0. */
static int direction(const ResponseSurface *surface, const json_t *verdict, const char *name) {
    const json_t *entry = result_find(verdict, name);
    int index = surface_find_output(surface, name);
    if (index < 0) return 0;
    const SurfaceOutput *output = surface_output(surface, (guint)index);
    if (!(fabs(result_number(entry, "change")) > MESH_SHARE * fabs(output->value - output->zero)))
        return 0;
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

static const char *words_for_change(const char *name, int way) {
    if (quantity_of(name) == QUANTITY_TEMPERATURE) return way < 0 ? "runs cooler" : "runs hotter";
    return way < 0 ? "cuts more lightly" : "cuts harder";
}

static void put_sentence(const ResponseSurface *surface, const json_t *row, const json_t *baseline,
                         json_t *verdict) {
    const char *focus = result_text(row, "uncertainty.focus");
    const json_t *entry = result_find(verdict, focus);
    if (!entry) return;
    int way = direction(surface, verdict, focus);
    g_autofree char *what = words_for(focus);
    g_autoptr(GString) text = g_string_new(NULL);
    if (way)
        g_string_append_printf(text, "%s %s than %s: %s changes by ", result_text(row, "variant"),
                               words_for_change(focus, way), result_text(baseline, "variant"),
                               what);
    else
        g_string_append_printf(text, "%s and %s cannot be told apart by %s, which changes by ",
                               result_text(row, "variant"), result_text(baseline, "variant"), what);
    append_change(text, focus, entry);

    /* A layer may shield the substrate and yet heat the surface. */
    bool by_surface = strcmp(focus, USUAL_FOCUS) == 0;
    const char *other = by_surface ? USUAL_RANK_BY : USUAL_FOCUS;
    int other_way = direction(surface, verdict, other);
    if (other_way && other_way != way && (by_surface || strcmp(focus, USUAL_RANK_BY) == 0)) {
        g_string_append_printf(text, ", but the %s is %s, by ",
                               by_surface ? "substrate" : "surface",
                               other_way < 0 ? "cooler" : "hotter");
        append_change(text, other, result_find(verdict, other));
    }
    result_put_text(verdict, "sentence", g_string_append_c(text, '.')->str);
    json_object_set_new(verdict, "distinct", json_boolean(way != 0));
}

void compare_variants(json_t *row, const json_t *baseline) {
    if (!json_object_get(row, ROW_SURFACE) || !json_object_get(baseline, ROW_SURFACE)) return;
    g_autoptr(ResponseSurface) own = response_surface_load(json_object_get(row, ROW_SURFACE)),
                               other =
                                   response_surface_load(json_object_get(baseline, ROW_SURFACE));
    g_autoptr(Streams) streams = streams_create(own);
    Varying all = {.inputs = true, .model = true};
    g_autoptr(Draws) after = draws_create(own, streams, all),
                     before = draws_create(other, streams, all);

    json_t *verdict = result_branch(row, "verdict");
    for (guint i = 0; i < own->outputs->len; i++) {
        const char *name = surface_output(own, i)->name;
        int in_baseline = surface_find_output(other, name);
        /* The first layer of one coating is not the first layer of another. */
        bool minor = g_str_has_suffix(name, ".min") || strstr(name, "zones.layer_");
        if (in_baseline < 0 || (minor && strcmp(name, result_text(row, "uncertainty.focus")) != 0))
            continue;
        double start = result_number(baseline, name), end = result_number(row, name);
        json_t *entry = result_branch(verdict, name);
        result_put(entry, "change", end - start);
        g_autofree double *samples = draws_of(after, i),
                          *reference = draws_of(before, (guint)in_baseline);
        put_chance(samples, reference, own->samples, entry);
        const json_t *mixed = json_object_get(json_object_get(row, ROW_CONDUCTION), name);
        if (!mixed) continue;
        result_put(entry, "conduction", json_number_value(mixed) - start);
        result_put(entry, "friction", end - json_number_value(mixed));
    }
    json_object_set_new(verdict, "friction_assumed",
                        json_boolean(own->friction_assumed || other->friction_assumed));
    /* Their hottest stations are not of the same job if one tool leaves more of a contour uncut. */
    if (!(fabs(result_number(row, "contour.uncut") - result_number(baseline, "contour.uncut")) >
          SAME_UNCUT))
        put_sentence(own, row, baseline, verdict);
}

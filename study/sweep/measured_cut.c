#include "study/sweep/measured_cut.h"

#include <string.h>

#include "base/text.h"
#include "input/case.h"
#include "input/document.h"
#include "input/mechanics.h"
#include "study/sweep/carried_spread.h"

/* Whether a key is one of these, or lies under one. */
static bool is_under(const char *key, const char *const *heads) {
    for (; *heads; heads++) {
        size_t length = strlen(*heads);
        if (strncmp(key, *heads, length) == 0 && (!key[length] || key[length] == '.')) return true;
    }
    return false;
}

/* Keys that choose how the cut is computed, and not which cut it is. */
static const char *const model_keys[] = {"cut.mechanics", "heat", NULL};

static bool changes_cut(const char *key) {
    static const char *const harmless[] = {"title",   "probes",           "mesh", "output",
                                           "time",    "stress",           "wear", "uncertainty",
                                           "fitted",  "process",          "laws", "optimize",
                                           "contour", "cut.force_factor", NULL};
    return !is_under(key, harmless) && !is_under(key, model_keys) && !is_under(key, measured_keys);
}

/* Of a flattened table, which may be NULL. */
static const Value *first_change(const Value *flat) {
    for (int i = 0; flat && i < flat->count; i++)
        if (changes_cut(flat->items[i]->key)) return flat->items[i];
    return NULL;
}

/* Of a document, or of a flattened table. */
static const Value *first_measurement(const Value *table) {
    for (const char *const *key = measured_keys; *key; key++) {
        const Value *found =
            value_get(table, *key) ? value_get(table, *key) : value_find(table, *key);
        if (found) return found;
    }
    return NULL;
}

static const char *path_of(const Value *measurement) {
    for (const char *const *key = measured_keys; *key; key++)
        if (g_str_has_suffix(*key, measurement->key)) return *key;
    return measurement->key;
}

/* An override that every variant has alike is a part of the case, unless the case says otherwise.
 * Without variants, the only overrides are the values that a calibration tries. */
static bool is_common(const Plan *plan, const Value *entry) {
    bool has_variants = *plan->variants->items[0]->key;
    if (has_variants && changes_cut(entry->key) && value_find(plan->base, entry->key)) return false;
    for (int v = 0; v < plan->variants->count; v++) {
        const Value *other = value_get(plan->variants->items[v], entry->key);
        if (!other || !value_equal(entry, other)) return false;
    }
    return true;
}

static bool is_as_stated(const Plan *plan, const Value *entry) {
    const Value *stated = value_find(plan->base, entry->key);
    if (stated) return value_equal(stated, entry);
    return entry->type == VALUE_LIST && entry->count == 0;
}

/* If the case has no measurement, the baseline's are those that the other variants share. */
static bool shares_baseline(const Plan *plan) {
    return !first_measurement(plan->base);
}

/* Whether a variant's tool or cut is not the one of the shared measurements. */
static bool leaves_shared(const Plan *plan, int variant) {
    if (shares_baseline(plan)) return variant > 0;
    const Value *own = plan->variants->items[variant];
    for (int i = 0; i < own->count; i++) {
        const Value *entry = own->items[i];
        if (changes_cut(entry->key) && !is_common(plan, entry) && !is_as_stated(plan, entry))
            return true;
    }
    return false;
}

static bool has_loop(const Value *document) {
    return value_get(document, "optimize") || value_get(document, "contour");
}

/* These heat models take forces and a chip only as they are given. */
static bool can_carry(const Value *document) {
    const char *model = value_text_or(value_get(document, "heat"), "model", "");
    return !text_same_name(model, "prescribed") && !text_same_name(model, "published");
}

static Value *document_of(const Plan *plan, int variant) {
    Value *document = value_copy(plan->base);
    Error unused; /* the plan has tried these overrides */
    document_override(document, plan->variants->items[variant], &unused);
    if (plan->mechanics != MECHANICS_AUTO) mechanics_state(document, plan->mechanics);
    return document;
}

static Value *stated_document(const Plan *plan) {
    if (shares_baseline(plan)) return document_of(plan, 0);
    Value *document = value_copy(plan->base);
    const Value *first = plan->variants->items[0];
    Error unused;
    for (int i = 0; i < first->count; i++)
        if (is_common(plan, first->items[i]))
            value_set(document, first->items[i]->key, value_copy(first->items[i]), &unused);
    return document;
}

Value *measured_cut_shared(const Plan *plan, int variant) {
    g_autoptr(Value) document = stated_document(plan), own = document_of(plan, variant);
    if (!first_measurement(document) || !can_carry(own)) return NULL;
    /* Factors hold for one model, so the measured cut is computed as this variant is. */
    Error unused;
    for (const char *const *key = model_keys; *key; key++)
        if (value_find(own, *key))
            value_set(document, *key, value_copy(value_find(own, *key)), &unused);
    if (!value_get(own, "heat")) value_destroy(value_take(document, "heat"));
    return g_steal_pointer(&document);
}

/* As the library has it, and interned; NULL if there is none. A grade may be written as a number.
 */
static const char *workpiece_name(const Value *document) {
    const Value *name = value_find(document, "cut.workpiece");
    if (!name) return NULL;
    g_autofree char *text = name->text ? g_strdup(name->text) : g_strdup_printf("%g", name->number);
    Material work;
    Error unused;
    return material_find(text, value_get(document, "materials"), USE_ANY, &work, &unused)
               ? g_intern_string(work.name)
               : NULL;
}

static void replace_measurement(Value *document, const CarriedFactors *carried, Measured kind) {
    Value *cut = value_get(document, "cut");
    g_autoptr(Value) measured = cut ? value_take(cut, cut_key_name(measured_keys[kind])) : NULL;
    bool applies = !isnan(carried->factor[kind]) && workpiece_name(document) == carried->workpiece;
    Error unused; /* the run will refuse a document that has no such table */
    if (applies)
        value_set(document, carried_keys[kind],
                  value_number(carried->factor[kind], measured ? measured->origin : (Origin){0}),
                  &unused);
    if (applies || measured) carried_spread_move(document, carried, kind);
}

static bool is_own(const Plan *plan, int variant, Measured kind) {
    return value_get(plan->variants->items[variant], measured_keys[kind]) != NULL;
}

Value *measured_cut_own(const Plan *plan, int variant) {
    if (!first_measurement(plan->variants->items[variant])) return NULL;
    g_autoptr(Value) document = document_of(plan, variant);
    if (!can_carry(document)) return NULL;
    for (Measured kind = 0; kind < MEASURED_KINDS; kind++)
        if (!is_own(plan, variant, kind) && leaves_shared(plan, variant))
            replace_measurement(document, &plan->shared[variant], kind);
    return g_steal_pointer(&document);
}

/* `inputs` are the keys that the run sets itself, and may be NULL. `moves` says whether it leaves
 * its variant's cut. */
static void carry(const Plan *plan, int variant, const Value *inputs, bool moves, Value *document) {
    if (!plan->carries || !can_carry(document)) return;
    for (Measured kind = 0; kind < MEASURED_KINDS; kind++) {
        if (value_get(inputs, measured_keys[kind])) continue;
        bool has_factor = value_get(inputs, carried_keys[kind]) ||
                          value_get(plan->variants->items[variant], carried_keys[kind]);
        if (has_factor) {
            CarriedFactors none = carried_factors_none();
            replace_measurement(document, &none, kind);
        } else if (is_own(plan, variant, kind)) {
            if (moves) replace_measurement(document, &plan->own[variant], kind);
        } else if (moves || leaves_shared(plan, variant)) {
            replace_measurement(document, &plan->shared[variant], kind);
        }
    }
}

void measured_cut_carry_all(const Plan *plan, int variant, Value *document) {
    carry(plan, variant, NULL, true, document);
}

Value *measured_cut_document(const Plan *plan, int index, Error *error) {
    Value *document = plan_document(plan, index, error);
    if (!document || !plan->carries) return document;
    const Value *inputs = plan_input_keys(plan);
    /* Under error bars, a held measurement would keep one variant still while the others move. */
    bool compared = value_get(document, "uncertainty") && plan->variants->count > 1;
    carry(plan, plan_variant(plan, index), inputs,
          first_change(inputs) || has_loop(document) || compared, document);
    return document;
}

/* The key that says which tool it is, if the study sets it in every run and the case does not. */
static const char *find_unstated_tool(const Plan *plan, const Value *inputs) {
    static const char *const keys[] = {"coating", "insert.material", "insert.code", "insert.shape",
                                       "insert.file"};
    g_autoptr(Value) stated = stated_document(plan);
    for (size_t k = 0; k < G_N_ELEMENTS(keys); k++) {
        if (value_find(stated, keys[k])) continue;
        int others = 0;
        for (int v = 0; v < plan->variants->count; v++) {
            const Value *entry = value_get(plan->variants->items[v], keys[k]);
            others += entry && !is_as_stated(plan, entry);
        }
        if (others == plan->variants->count || value_get(inputs, keys[k])) return keys[k];
    }
    return NULL;
}

static bool check_clear(const Plan *plan, const Value *inputs, bool loops, Error *error) {
    const Value *of_row = first_measurement(inputs), *of_case = first_measurement(plan->base);
    if (of_row && loops)
        return error_at(
            error, of_row,
            "%s differs from run to run, and a search or a contour changes each run's cut, so it "
            "is unclear which cut was measured; give it in [cut] or in a variant",
            path_of(of_row));
    const char *unstated = of_case ? find_unstated_tool(plan, inputs) : NULL;
    if (unstated)
        return error_at(error, of_case,
                        "%s belongs to one tool, but every run has its own %s and the case has "
                        "none, so it is unclear which was measured; state the measured tool in the "
                        "case, or move the measurement into the first variant",
                        path_of(of_case), unstated);
    for (int i = 0; plan->carries && i < inputs->count; i++)
        if (is_under(inputs->items[i]->key, (const char *[]){"cut.mechanics", "heat.model", NULL}))
            return error_at(error, inputs->items[i],
                            "measurements are carried to other cuts by one model, so vary %s by "
                            "[variants] here",
                            inputs->items[i]->key);
    return true;
}

/* A loop of the user's own cannot be told from a correction to the case. */
static void warn_of_settings(const Plan *plan) {
    const Value *measured = first_measurement(plan->base);
    if (!measured || document_is_setting(measured) || !can_carry(plan->base)) return;
    g_autoptr(Value) settings = document_settings(plan->base);
    for (int i = 0; i < settings->count; i++) {
        const char *key = settings->items[i]->key;
        if (changes_cut(key) &&
            is_under(key, (const char *[]){"insert", "coating", "zones", "cut", NULL}))
            warn(plan->warnings, WARNING_UNFAIR, path_of(measured),
                 "%s is taken as measured with %s as it is set, so that does not change it; use "
                 "[variants] or [sweep], or give %s_factor in its place",
                 path_of(measured), key, path_of(measured));
    }
}

static void warn_of_unfair(const Plan *plan, const Value *inputs) {
    g_autoptr(Value) stated = stated_document(plan);
    const Value *shared = first_measurement(stated), *own = NULL;
    bool other_work = value_get(inputs, "cut.workpiece"), unmeasured = false;
    for (int v = 0; v < plan->variants->count; v++) {
        const Value *overrides = plan->variants->items[v];
        g_autoptr(Value) document = document_of(plan, v);
        if (first_measurement(overrides)) own = first_measurement(overrides);
        else if (!shared) unmeasured = true;
        else if (workpiece_name(document) != workpiece_name(stated)) other_work = true;
    }
    if (own && unmeasured && !first_measurement(inputs) && can_carry(stated))
        warn(plan->warnings, WARNING_UNFAIR, path_of(own),
             "some variants have a measured %s and the baseline has none, so their differences "
             "include the model's error; measure the baseline too",
             path_of(own));
    if (shared && other_work && can_carry(stated))
        warn(plan->warnings, WARNING_UNFAIR, "cut.workpiece",
             "%s says nothing of another workpiece, so runs on another do not use it",
             path_of(shared));
    bool other_regime = value_get(inputs, "cut.speed") || value_get(inputs, "cut.feed") ||
                        value_get(inputs, "cut.depth") || has_loop(stated);
    if (!can_carry(stated) && other_regime && value_find(stated, "cut.cutting_force"))
        warn(plan->warnings, WARNING_UNFAIR, "cut.cutting_force",
             "cut.cutting_force is held at one measured value while the cut changes, since this "
             "heat.model has no forces of its own to carry it by");
}

static void warn_of_idle_factors(const Plan *plan) {
    for (Measured kind = 0; kind < MEASURED_KINDS; kind++)
        if (value_find(plan->base, measured_keys[kind]) &&
            value_find(plan->base, carried_keys[kind]))
            warn(plan->warnings, WARNING_UNUSED, carried_keys[kind],
                 "%s has no effect beside the measured %s", carried_keys[kind],
                 measured_keys[kind]);
}

bool measured_cut_check(Plan *plan, Error *error) {
    const Value *inputs = plan_input_keys(plan);
    bool measured = first_measurement(plan->base), loops = false, leaves = first_change(inputs);
    for (int v = 0; v < plan->variants->count; v++)
        measured |= first_measurement(plan->variants->items[v]) != NULL;
    if (!measured && !first_measurement(inputs)) return true;
    for (int v = 0; v < plan->variants->count; v++) {
        g_autoptr(Value) document = document_of(plan, v);
        if (!can_carry(document)) continue;
        loops |= has_loop(document);
        leaves |= leaves_shared(plan, v) || value_find(document, "wear.tests");
    }
    plan->carries = measured && (loops || leaves);
    plan->shared = g_new(CarriedFactors, plan->variants->count);
    plan->own = g_new(CarriedFactors, plan->variants->count);
    for (int v = 0; v < plan->variants->count; v++)
        plan->shared[v] = plan->own[v] = carried_factors_none();
    warn_of_idle_factors(plan);
    warn_of_settings(plan);
    warn_of_unfair(plan, inputs);
    return !can_carry(plan->base) || check_clear(plan, inputs, loops, error);
}

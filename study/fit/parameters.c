#include "study/fit/parameters.h"

#include <math.h>
#include <string.h>

#include "base/vector.h"
#include "input/document.h"
#include "input/schema.h"
#include "simulation/run_result.h"

/* A number under `heat` in the run's result. */
static double heat_number(const Run *run, const char *branch, const char *name) {
    g_autoptr(json_t) result = run_result(run);
    return result_number(result_find(result, branch), name);
}

/* Of a key of [materials], as the run takes it from the library or by default. */
static double material_value(const Run *run, char **steps) {
    Material material;
    Error unused;
    if (!material_find(steps[1], value_get(run->spec->document, "materials"), USE_ANY, &material,
                       &unused))
        return NAN;
    if (steps[3]) return value_number_or(material_property(&material, steps[2]), steps[3], NAN);
    const char *key = strcmp(steps[2], "friction_factor") == 0
                          ? case_friction_key(run->spec, &material)
                          : steps[2];
    double number = material_number(&material, key, TOOL_TEMPERATURE);
    if (!isnan(number) || !case_is_predicted(run->spec)) return number;
    return strcmp(steps[2], "friction_factor") == 0 ? 1
                                                    : heat_number(run, "heat.factors", steps[2]);
}

/* The key's value in a run: from the case, the library or the model; NAN if it has none. */
static double present_value(const Run *run, const char *path) {
    const Case *spec = run->spec;
    const Value *value = value_find(spec->document, path);
    if (value) return value->type == VALUE_NUMBER ? value->number : NAN;
    g_auto(GStrv) steps = g_strsplit(path, ".", 0);
    if (g_strv_length(steps) >= 3 && strcmp(steps[0], "materials") == 0)
        return material_value(run, steps);
    if (strcmp(path, "heat.q2") == 0) return 0;
    if (strcmp(path, "cut.hardness") == 0)
        return material_number(&spec->cut.workpiece, "hardness", 0);
    if (strcmp(path, "insert.edge_radius") == 0 && case_is_predicted(spec))
        return run->cut_model.edge_radius / MICRON;
    /* Forces, chip compression and contact length have results of the same names. */
    if (strcmp(steps[0], "cut") == 0) return heat_number(run, "heat", steps[1]);
    return g_str_has_prefix(path, "holder.") && g_str_has_suffix(path, "_joint") ? USUAL_JOINT
                                                                                 : NAN;
}

static bool lists(const Value *texts, const char *text) {
    for (int i = 0; texts && i < texts->count; i++)
        if (strcmp(texts->items[i]->text, text) == 0) return true;
    return false;
}

/* Where the logs of a variant were found to start; NAN if it has no curve. */
static double found_start(const Plan *plan, int variant) {
    for (int i = 0; i < plan->count; i++) {
        const Condition *condition = &g_array_index(plan->conditions, Condition, i);
        if (condition->variant == variant && condition->curve) return condition->start;
    }
    return NAN;
}

static bool add_parameter(Parameters *all, const Value *name, int variant, double start,
                          const TimeSettings *time, const Value *bounds, Error *error) {
    const Key *key = schema_key(case_keys, name->text, NULL);
    double ends[2] = {key->low, key->high};
    if (all->count == MAX_PARAMETERS)
        return error_at(error, name, "there are more than the limit of %d parameters",
                        MAX_PARAMETERS);
    if (value_get(bounds, name->text) &&
        !document_range(value_get(bounds, name->text), name->text, ends, error))
        return false;
    int i = all->count++;
    all->key[i] = name->text;
    all->variant[i] = variant;
    all->start[i] = CLAMP(start, ends[0], ends[1]);
    all->low[i] = ends[0];
    all->high[i] = ends[1];
    /* A key that moves the geometry needs a step well above the noise of a new mesh. */
    bool remeshes = g_str_has_prefix(name->text, "insert.") ||
                    g_str_has_prefix(name->text, "zones.") ||
                    (g_str_has_prefix(name->text, "holder.") && strcmp(key->unit, "mm") == 0);
    double size = fmax(fabs(all->start[i]),
                       ends[0] < 0 || all->start[i] == 0
                           ? fmin(0.001 * (ends[1] - ends[0]), ends[0] < 0 ? INFINITY : 100)
                           : 0);
    /* So does a run in time, whose steps fall differently with every value. */
    all->step[i] = (remeshes ? 0.05 : time->present ? 0.01 : 2e-4) * size;
    if (strcmp(name->text, "time.start") == 0) all->step[i] = 2e-4 * time->duration;
    return true;
}

/* The measurement that sets a key anew whatever its value, so that fitting it would do nothing; or
 * NULL. */
static const char *measurement_that_sets(const Plan *plan, int variant, const Run *run,
                                         const char *key) {
    static const char *const of_chip[MEASURED_KINDS] = {
        "materials.*.strength_factor", "materials.*.thrust_factor", "materials.*.merchant_angle",
        "materials.*.contact_factor"};
    for (Measured kind = 0; kind < MEASURED_KINDS; kind++) {
        bool is_its_factor =
            strcmp(key, carried_keys[kind]) == 0 ||
            (case_is_predicted(run->spec) && g_pattern_match_simple(of_chip[kind], key));
        if (is_its_factor && (value_find(plan->base, measured_keys[kind]) ||
                              value_get(plan->variants->items[variant], measured_keys[kind])))
            return measured_keys[kind];
    }
    return NULL;
}

static bool read_parameter(const Plan *plan, Analysis **firsts, const Value *name, bool per_variant,
                           const Value *bounds, Parameters *all, Error *error) {
    const Key *key = schema_key(case_keys, name->text, error);
    if (!key) return error_at(error, name, "%s", error->message);
    if (key->type != KEY_NUMBER && key->type != KEY_CURVE)
        return error_at(error, name, "%s is not a number that can be fitted", name->text);
    if (value_get(g_array_index(plan->conditions, Condition, 0).inputs, name->text))
        return error_at(error, name,
                        "%s is a column of the measurements, so it cannot also be fitted",
                        name->text);
    int before = all->count;
    for (int i = 0; i < before; i++)
        if (strcmp(all->key[i], name->text) == 0) return true;
    for (int variant = 0; variant < plan->variants->count; variant++) {
        if (!firsts[variant]) continue;
        const Run *run = firsts[variant]->stated.run;
        const char *measured = measurement_that_sets(plan, variant, run, name->text);
        if (measured)
            return error_at(
                error, name,
                "%s cannot be fitted, since the measured %s sets it; take one of them out",
                name->text, measured);
        double start = present_value(run, name->text);
        if (isnan(start) && strcmp(name->text, "time.start") == 0)
            start = found_start(plan, variant);
        if (isnan(start)) continue;
        if ((per_variant || all->count == before) &&
            !add_parameter(all, name, per_variant ? variant : -1, start, &run->spec->time, bounds,
                           error))
            return false;
        all->applies[variant * MAX_PARAMETERS + all->count - 1] = true;
    }
    return all->count > before ||
           error_at(error, name, "%s needs a single number in the case to start from", name->text);
}

bool parameters_read(const Plan *plan, const Value *calibrate, Imports *imports,
                     Parameters *parameters, Error *error) {
    const Value *shared = value_get(calibrate, "parameters"),
                *each = value_get(calibrate, "per_variant");
    if (!shared || (!shared->count && !(each && each->count)))
        return error_at(error, calibrate, "calibrate.parameters must list the keys to fit");
    g_autoptr(GPtrArray) firsts = g_ptr_array_new_with_free_func((GDestroyNotify)analysis_destroy);
    g_ptr_array_set_size(firsts, plan->variants->count);
    for (int i = 0; i < plan->count; i++) {
        int variant = plan_variant(plan, i);
        if (firsts->pdata[variant]) continue;
        firsts->pdata[variant] = plan_analysis(plan, i, imports);
        if (!analysis_succeeded(firsts->pdata[variant], error)) return false;
    }
    g_autoptr(Value) bounds = document_flatten(value_get(calibrate, "bounds"), "min");
    *parameters = (Parameters){.applies = g_new0(bool, plan->variants->count *MAX_PARAMETERS)};
    for (int i = 0; i < shared->count + (each ? each->count : 0); i++) {
        const Value *name = i < shared->count ? shared->items[i] : each->items[i - shared->count];
        if (!read_parameter(plan, (Analysis **)firsts->pdata, name, lists(each, name->text), bounds,
                            parameters, error))
            return false;
    }
    for (int i = 0; i < bounds->count; i++)
        if (!lists(shared, bounds->items[i]->key) && !lists(each, bounds->items[i]->key))
            return error_at(error, bounds->items[i],
                            "%s has bounds, but is not in calibrate.parameters",
                            bounds->items[i]->key);
    return true;
}

void parameters_clear(Parameters *parameters) {
    g_free(parameters->applies);
}

static bool applies(const Parameters *parameters, int index, int variant) {
    return parameters->applies[variant * MAX_PARAMETERS + index];
}

void parameters_apply(const Parameters *parameters, const double *values, Plan *plan) {
    for (int i = 0; i < parameters->count; i++)
        for (int v = 0; v < plan->variants->count; v++) {
            if (!applies(parameters, i, v)) continue;
            Value *overrides = plan->variants->items[v];
            value_destroy(value_take(overrides, parameters->key[i])); /* it must come last */
            value_put(overrides, parameters->key[i], value_number(values[i], overrides->origin));
        }
}

void parameters_store(const Parameters *parameters, const Plan *plan, const double *values,
                      Value *document) {
    Error unused;
    Value *variants = value_get(document, "variants");
    for (int i = 0; i < parameters->count; i++)
        for (int v = 0; v < plan->variants->count; v++) {
            if (!applies(parameters, i, v)) continue;
            const Value *overrides = plan->variants->items[v];
            if (variants && variants->count)
                value_put(variants, overrides->key, value_copy(overrides));
            else document_set_number(document, parameters->key[i], values[i], &unused);
        }
}

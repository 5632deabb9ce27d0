#include "study/uncertainty/response_surface.h"

#include <string.h>

#include "input/schema.h"
#include "simulation/contour.h"
#include "simulation/solve_cut.h"
#include "study/uncertainty/model_error.h"
#include "study/uncertainty/uncertain_inputs.h"

/* The mesh's error is nearly the same in each solve, and drops out of their ratios. */
#define COARSER 0.5
/* An effect below this is taken as straight, which saves a solve. A tool's own properties are held
 * to less, since a verdict between coatings rests on small effects of theirs. */
#define SLIGHT 0.05
#define SLIGHT_IN_TOOL 3e-3

enum { KNOTS = 3, MOST_RETREATS = 3 };

typedef struct {
    SystemCache *cache;
    CellSizes sizes;
    Value *document;
    json_t *outputs;
    size_t count;    /* of outputs */
    double *plain;   /* each, on this mesh with no input pulled */
    GArray *changed; /* the same at each knot of each input */
    const Material *work;
    Warnings *warnings;
    const double *usual; /* if `plain` is of the finer mesh, that of the coarser one; else NULL */
} Survey;

Value *surface_document(const Run *run) {
    Value *document = value_copy(run->spec->document);
    for (const char *const *table =
             (const char *[]){"uncertainty", "stress", "wear", "optimize", NULL};
         *table; table++)
        value_destroy(value_take(document, *table));
    value_destroy(value_take(value_get(document, "mesh"), "tolerance"));
    return document;
}

static void add_output(void *context, const char *path, json_t *leaf) {
    const Run *run = ((void **)context)[0];
    Quantity quantity = quantity_of(path);
    if (quantity == QUANTITIES || !json_is_number(leaf)) return;
    json_t *output = json_pack(
        "{sfsfso}", "value", json_number_value(leaf), "zero",
        quantity == QUANTITY_TEMPERATURE ? run->spec->cooling.ambient : 0, "errors",
        run->spec->uncertainty.model_error ? model_error(run->spec, quantity) : json_object());
    /* A predicted chip softens, and so never takes the tool past its melting point. */
    if (quantity == QUANTITY_TEMPERATURE && run->cut_model.prediction)
        result_put(output, "ceiling", fmax(run->spec->melting_point, json_number_value(leaf)));
    json_object_set_new(((void **)context)[1], path, output);
}

/* Takes the run. Each value is less its zero; one that this run lacks is NAN. */
static bool solve(const Survey *survey, Run *run, double *values, Error *error) {
    if (run->ok && run->spec->contour.present) contour_solve(survey->cache, &survey->sizes, &run);
    else solve_cut(survey->cache, &survey->sizes, run);
    const char *name = NULL;
    json_t *output = NULL;
    json_object_foreach (survey->outputs, name, output)
        *values++ = result_number(run->result, name) - result_number(output, "zero");
    bool ok = run->ok;
    *error = run->error;
    run_destroy(run);
    return ok;
}

/* A cut that the model refuses is approached by halves. Moves `knot` to where it was solved. */
static bool solve_knot(const Survey *survey, const UncertainInput *uncertain, double *knot,
                       double *values, Error *error) {
    double wanted = *knot;
    for (int retreats = 0;; retreats++) {
        if (solve(survey,
                  uncertain_input_run_at(uncertain, *knot, value_copy(survey->document),
                                         survey->cache->imports),
                  values, error))
            return true;
        bool given = strcmp(uncertain->basis, "given") == 0;
        if (error->status != STATUS_BAD_INPUT || given || retreats == MOST_RETREATS) break;
        *knot = (*knot + uncertain->spread.centre) / 2;
    }
    error_append(error, " (with %s at %g, within its uncertainty)", uncertain->name, wanted);
    return false;
}

static bool is_slight(const Survey *survey, const UncertainInput *uncertain, const double *values) {
    /* The case's own inputs are few. They may act on one side only, or nearly cancel. */
    if (strcmp(uncertain->basis, "given") == 0 || strcmp(uncertain->basis, "calibrated") == 0)
        return false;
    double most =
        uncertain->material && uncertain->material != survey->work ? SLIGHT_IN_TOOL : SLIGHT;
    for (size_t i = 0; i < survey->count; i++)
        if (fabs(values[i] - survey->plain[i]) > most * fabs(survey->plain[i])) return false;
    return true;
}

/* NULL unless the input sets a key. */
static const Key *key_of(const UncertainInput *uncertain) {
    return uncertain->kind == INPUT_KEY ? schema_key(case_keys, uncertain->key, NULL) : NULL;
}

/* The ends of its 90% band, and its middle. */
static void place_knots(const UncertainInput *uncertain, double knots[KNOTS], Warnings *warnings) {
    Spread whole = uncertain->spread;
    double squares = 0;
    for (int i = 0; uncertain->follows && i < uncertain->follows->count; i++)
        squares += square(uncertain->follows->items[i]->number);
    if (squares > 0) whole.low = whole.high = sqrt(square(whole.high) + squares);
    for (int k = 0; k < KNOTS; k++) knots[k] = spread_value(&whole, (k - 1) * BAND_DEVIATIONS, 0);

    const Key *key = key_of(uncertain);
    for (int k = 0; key && k < KNOTS; k += 2) {
        double within = CLAMP(knots[k], key->low, key->high);
        if (within == knots[k]) continue;
        if (strcmp(uncertain->basis, "given") == 0)
            warn(warnings, WARNING_MISMATCH, uncertain->name,
                 "the uncertainty of %s reaches past %g, and is cut off there; a factor or a range "
                 "may suit it better",
                 uncertain->name, within);
        /* At the very end of its range, the middle has both other knots on one side. */
        knots[k] = within != knots[1] ? within : (knots[1] + knots[2 - k]) / 2;
    }
}

static json_t *describe(const UncertainInput *uncertain, const double knots[KNOTS], bool scale) {
    const Spread *spread = &uncertain->spread;
    json_t *input =
        json_pack("{sssssisfsfsfsbs[fff]}", "name", uncertain->name, "basis", uncertain->basis,
                  "form", (int)spread->form, "centre", spread->centre, "low", spread->low, "high",
                  spread->high, "logarithmic", scale, "knots", knots[0], knots[1], knots[2]);
    if (key_of(uncertain)) result_put(input, "least", key_of(uncertain)->low);
    if (key_of(uncertain)) result_put(input, "most", key_of(uncertain)->high);
    json_object_set_new(input, "follows",
                        uncertain->follows ? result_from_value(uncertain->follows) : json_object());
    return input;
}

static bool survey_lever(Survey *survey, const UncertainInput *uncertain, json_t *inputs,
                         Error *error) {
    double knots[KNOTS];
    place_knots(uncertain, knots, survey->warnings);
    if (!(fabs(knots[2] - knots[0]) > 1e-9 * fabs(knots[1]))) return true;
    size_t count = survey->count;
    g_autofree double *values = g_new(double, KNOTS *count);
    bool centred = fabs(knots[1] - uncertain->spread.centre) <= 1e-9 * fabs(knots[2] - knots[0]),
         scale = uncertain_input_is_scale(uncertain);
    memcpy(values + count, survey->plain, count * sizeof *values);
    if (!solve_knot(survey, uncertain, &knots[0], values, error) ||
        (!centred && !solve_knot(survey, uncertain, &knots[1], values + count, error)))
        return false;
    bool straight = centred && is_slight(survey, uncertain, values);
    if (!straight && !solve_knot(survey, uncertain, &knots[2], values + 2 * count, error))
        return false;

    for (int k = 0; scale && k < KNOTS; k++) knots[k] = log(knots[k]);
    for (size_t i = 0; straight && i < count; i++)
        values[2 * count + i] = survey->plain[i] + (survey->plain[i] - values[i]) *
                                                       (knots[2] - knots[1]) /
                                                       (knots[1] - knots[0]);
    for (size_t i = 0; survey->usual && i < KNOTS * count; i++) {
        double own = survey->plain[i % count], usual = survey->usual[i % count];
        values[i] =
            usual + (values[i] - own) * (fabs(usual - own) < 0.2 * fabs(own) ? usual / own : 1);
    }
    g_array_append_vals(survey->changed, values, (guint)(KNOTS * count));
    json_array_append_new(inputs, describe(uncertain, knots, scale));
    return true;
}

/* Causes multiply in an output that keeps its sign, and else they add. */
static void list_effects(const Survey *survey, size_t index, json_t *output, json_t *inputs) {
    const double *changed = (double *)(void *)survey->changed->data + index;
    double plain = survey->plain[index],
           own = result_number(output, "value") - result_number(output, "zero");
    bool logarithmic = own * plain > 0 && fabs(plain) > 1e-3;
    for (size_t knot = 0; knot < KNOTS * json_array_size(inputs); knot++)
        logarithmic &= !(changed[knot * survey->count] / plain < 0.02);
    json_object_set_new(output, "logarithmic", json_boolean(logarithmic));

    for (size_t knot = 0; knot < KNOTS * json_array_size(inputs); knot++) {
        double value = changed[knot * survey->count],
               effect = logarithmic ? log(value / plain) : value - plain;
        json_t *input = json_array_get(inputs, knot / KNOTS);
        if (!json_object_get(input, "effects")) json_object_set_new(input, "effects", json_array());
        json_array_append_new(json_object_get(input, "effects"),
                              json_real(isfinite(effect) ? effect : 0));
    }
}

/* Those that keep the tool's matrix come first, while it is still factorised. */
static bool keeps_matrix(const UncertainInput *uncertain, const Material *work) {
    if (uncertain->kind == INPUT_PROPERTY)
        return uncertain->material == work || g_str_has_prefix(uncertain->key, "friction");
    return uncertain->kind == INPUT_HONE || uncertain->kind == INPUT_FORCES ||
           g_str_has_prefix(uncertain->key, "cut.") || g_str_has_prefix(uncertain->key, "heat.");
}

/* A predicted chip's peak is a narrow spot at the depth of cut, and coarse cells misjudge by a few
 * kelvins what conduction does to it. That matters in a verdict, and for the case's own inputs. */
static bool needs_own_mesh(const UncertainInput *uncertain, const Run *run, bool compared) {
    return run->cut_model.prediction && !keeps_matrix(uncertain, &run->spec->cut.workpiece) &&
           (compared || strcmp(uncertain->basis, "given") == 0);
}

static bool survey_some(Survey *survey, const GPtrArray *uncertains, json_t *inputs, Error *error) {
    if (!solve(survey, run_create(value_copy(survey->document), survey->cache->imports),
               survey->plain, error))
        return false;
    for (int keeping = 1; keeping >= 0; keeping--)
        for (guint i = 0; i < uncertains->len; i++)
            if (keeps_matrix(uncertains->pdata[i], survey->work) == keeping &&
                !survey_lever(survey, uncertains->pdata[i], inputs, error))
                return false;
    return true;
}

static bool survey_all(Survey *survey, const Run *run, const GArray *uncertains, bool compared,
                       json_t *inputs, Error *error) {
    g_autoptr(GPtrArray) coarse = g_ptr_array_new(), fine = g_ptr_array_new();
    for (guint i = 0; i < uncertains->len; i++) {
        UncertainInput *uncertain = &g_array_index(uncertains, UncertainInput, i);
        g_ptr_array_add(needs_own_mesh(uncertain, run, compared) ? fine : coarse, uncertain);
    }
    g_autoptr(Value) document = surface_document(run);
    g_autofree double *plain = g_new(double, survey->count);
    Survey finer = *survey;
    finer.document = document;
    finer.plain = plain;
    finer.usual = survey->plain;
    if (!survey_some(survey, coarse, inputs, error) ||
        (fine->len && !survey_some(&finer, fine, inputs, error)))
        return false;

    size_t index = 0;
    const char *name = NULL;
    json_t *output = NULL;
    json_object_foreach (survey->outputs, name, output)
        list_effects(survey, index++, output, inputs);
    return true;
}

/* A case that is finer than the default keeps its advantage, and a coarser one is left as it is. */
static void coarsen(Value *document, bool predicted) {
    static const char *const keys[] = {"mesh.refine", "heat.strips", "heat.segments"};
    static const double usual[] = {1, 16, 8};
    for (int i = 0; i < (predicted ? 3 : 1); i++) {
        double *number = &value_find(document, keys[i])->number,
               coarser = fmin(*number, COARSER * fmax(*number, usual[i]));
        *number = i ? ceil(coarser) : coarser;
    }
}

/* A force factor that was fitted for this variant alone has measured its friction. */
static bool friction_is_assumed(const Run *run, const GArray *uncertains) {
    g_autoptr(GArray) own = uncertain_inputs_of_friction(run);
    bool assumed = false;
    for (guint i = 0; i < own->len; i++)
        assumed |= g_strv_contains((const char *[]){"estimate", "assumed", NULL},
                                   g_array_index(own, UncertainInput, i).basis);
    for (guint i = 0; i < uncertains->len; i++)
        assumed &= !g_str_has_prefix(g_array_index(uncertains, UncertainInput, i).name,
                                     "cut.force_factor of ");
    return assumed;
}

json_t *surface_find(SystemCache *cache, const CellSizes *sizes, Run *run, Error *error) {
    const UncertaintySettings *settings = &run->spec->uncertainty;
    g_autoptr(GArray) uncertains = uncertain_inputs_list(run, run->warnings, error);
    if (!uncertains) return NULL;
    g_autoptr(json_t) surface = json_pack("{sisis{}s[]}", "samples", settings->samples, "seed",
                                          settings->seed, "outputs", "inputs");
    json_object_set_new(surface, "friction_assumed",
                        json_boolean(friction_is_assumed(run, uncertains)));
    json_t *outputs = json_object_get(surface, "outputs");
    result_walk(run->result, '.', add_output, (void *[]){run, outputs});

    g_autoptr(Value) document = surface_document(run);
    coarsen(document, run->cut_model.prediction);
    g_autofree double *plain = g_new(double, json_object_size(outputs));
    g_autoptr(GArray) changed = g_array_new(FALSE, FALSE, sizeof(double));
    Usage usage = {fmax(expected_solves(run->spec, &run->cut_model), 200), 1, true};
    Survey survey = {system_cache_aside(cache),
                     {sizes->sizing, usage, NULL},
                     document,
                     outputs,
                     json_object_size(outputs),
                     plain,
                     changed,
                     &run->spec->cut.workpiece,
                     run->warnings,
                     NULL};
    return survey_all(&survey, run, uncertains, cache->compares, json_object_get(surface, "inputs"),
                      error)
               ? g_steal_pointer(&surface)
               : NULL;
}

#include "study/fit/carry_factors.h"

#include <string.h>

#include "input/document.h"
#include "simulation/simulate.h"
#include "study/sweep/measured_cut.h"

static void list_measured(const Cut *cut, double values[MEASURED_KINDS]) {
    values[MEASURED_CUTTING] = cut->cutting_force;
    values[MEASURED_THRUST] = cut->thrust_force;
    values[MEASURED_COMPRESSION] = cut->chip_compression;
    values[MEASURED_LENGTH] = cut->contact_length;
}

static void list_computed(const CutModel *cut_model, double values[MEASURED_KINDS]) {
    values[MEASURED_CUTTING] = cut_model->forces.cutting;
    values[MEASURED_THRUST] = cut_model->forces.thrust;
    values[MEASURED_COMPRESSION] = cut_model->chip.compression;
    values[MEASURED_LENGTH] = cut_model->chip.contact_length;
}

/* The same cut with factors in the place of its measurements. */
static Run *run_with_factors(const Value *measured, const CarriedFactors *carried,
                             Imports *imports) {
    Value *document = value_copy(measured);
    for (Measured kind = 0; kind < MEASURED_KINDS; kind++) {
        if (isnan(carried->factor[kind])) continue;
        Error unused; /* the measured cut has been read, so it has this table */
        value_destroy(value_take(value_get(document, "cut"), cut_key_name(measured_keys[kind])));
        document_set_number(document, carried_keys[kind], carried->factor[kind], &unused);
    }
    return run_create(document, imports);
}

/* Each result of the laws is in proportion to its factor. The contact's length follows the
 * compression, and a zoned tool's forces follow that length, so three passes settle them all. */
static bool scale_laws(const Value *document, const Run *run, Imports *imports,
                       CarriedFactors *carried, Error *error) {
    double measured[MEASURED_KINDS], computed[MEASURED_KINDS];
    list_measured(&run->spec->cut, measured);
    for (Measured kind = 0; kind < MEASURED_KINDS; kind++)
        if (!isnan(measured[kind])) carried->factor[kind] = 1;
    for (int pass = 0; pass < 3; pass++) {
        g_autoptr(Run) trial = run_with_factors(document, carried, imports);
        list_computed(&trial->cut_model, computed);
        /* A trial's powers may be refused after its forces are found. */
        if (!(computed[MEASURED_CUTTING] > 0)) return run_succeeded(trial, error);
        for (Measured kind = 0; kind < MEASURED_KINDS; kind++)
            carried->factor[kind] *= measured[kind] / computed[kind];
    }
    return true;
}

/* How a measured cut is solved. The program that only checks a case has no solver to link. */
typedef struct {
    Imports *imports;
    SystemCache *cache;
    void (*solve)(SystemCache *cache, Run *run); /* may be NULL */
} Anchoring;

static void solve_steady(SystemCache *cache, Run *run) {
    g_auto(CellSizes) sizes = cell_sizes_create();
    sizes.wanted = (Wanted){0};
    cell_sizes_add(&sizes, run->spec, &run->cut_model);
    sizes.usage.solves = expected_solves(run->spec, &run->cut_model, sizes.wanted);
    simulate(cache, &sizes, sizes.wanted, &run, 1);
}

static bool anchor_chip(const Anchoring *anchoring, Run *run, CarriedFactors *carried,
                        Error *error) {
    if (anchoring->solve) anchoring->solve(anchoring->cache, run);
    if (!run_succeeded(run, error)) return false;
    double measured[MEASURED_KINDS];
    list_measured(&run->spec->cut, measured);
    for (Measured kind = 0; kind < MEASURED_KINDS; kind++)
        if (!isnan(measured[kind]))
            carried->factor[kind] = cut_model_factor(run->spec, &run->cut_model, kind);
    return true;
}

static bool anchor(const Anchoring *anchoring, const Value *document, Run *run,
                   CarriedFactors *carried, Error *error) {
    if (!run_succeeded(run, error)) return false;
    if (case_is_predicted(run->spec)) return anchor_chip(anchoring, run, carried, error);
    return scale_laws(document, run, anchoring->imports, carried, error);
}

/* Of the logarithm of a measurement; 0 unless [uncertainty] names it. */
static double stated_deviation(const Case *spec, Measured kind, double measured) {
    for (guint i = 0; i < spec->uncertainty.ranges->len; i++) {
        const StatedRange *range = &g_array_index(spec->uncertainty.ranges, StatedRange, i);
        const Spread *spread = &range->spread;
        if (strcmp(range->key, measured_keys[kind]) != 0) continue;
        if (spread->form == SPREAD_EVEN) return (spread->high - spread->low) / sqrt(12) / measured;
        if (spread->form == SPREAD_NORMAL && !range->relative) return spread->high / measured;
        return spread->high;
    }
    return 0;
}

/* The laws are in proportion to their factors. A predicted chip is solved again to learn how it
 * follows one. */
static void find_spreads(const Anchoring *anchoring, const Value *document, const Case *spec,
                         CarriedFactors *carried) {
    const double step = 1.03;
    double before[MEASURED_KINDS], after[MEASURED_KINDS];
    list_measured(&spec->cut, before);
    for (Measured kind = 0; kind < MEASURED_KINDS; kind++) {
        if (isnan(carried->factor[kind])) continue;
        double measured = value_find(spec->document, measured_keys[kind])->number;
        carried->measured[kind] = measured;
        carried->exponent[kind] = 1;
        carried->deviation[kind] = stated_deviation(spec, kind, measured);
        if (carried->deviation[kind] == 0 || !case_is_predicted(spec) || !anchoring->solve)
            continue;
        CarriedFactors moved = *carried;
        moved.factor[kind] *= step;
        g_autoptr(Run) run = run_with_factors(document, &moved, anchoring->imports);
        if (run->ok) anchoring->solve(anchoring->cache, run);
        if (!run->ok) continue; /* at the border of what a chip can do, the proportion stands */
        list_computed(&run->cut_model, after);
        carried->exponent[kind] = log(step) / log(after[kind] / before[kind]);
    }
}

/* `document` may be NULL. */
static bool find_factors(const Anchoring *anchoring, Value *document, CarriedFactors *carried,
                         Error *error) {
    *carried = carried_factors_none();
    if (!document) return true;
    /* It acts on every run after the factors, as it does on the measurements. */
    if (value_find(document, "cut.force_factor"))
        value_destroy(value_take(value_get(document, "cut"), "force_factor"));
    g_autoptr(Run) run = run_create(value_copy(document), anchoring->imports);
    if (!anchor(anchoring, document, run, carried, error)) {
        error_append(
            error, " (in the measured cut: state in the case the tool and the cut with which "
                   "the force or the chip was measured, though a study or a search changes them)");
        return false;
    }
    carried->workpiece = g_intern_string(run->spec->cut.workpiece.name);
    if (run->spec->uncertainty.present) find_spreads(anchoring, document, run->spec, carried);
    return true;
}

static bool find_all(const Anchoring *anchoring, Plan *plan, Error *error) {
    g_autoptr(Value) previous = NULL;
    for (int v = 0; plan->carries && v < plan->variants->count; v++) {
        g_autoptr(Value) shared = measured_cut_shared(plan, v);
        if (shared && previous && value_equal(shared, previous)) {
            plan->shared[v] = plan->shared[v - 1];
        } else {
            value_destroy(previous);
            previous = shared ? value_copy(shared) : NULL;
            if (!find_factors(anchoring, shared, &plan->shared[v], error)) return false;
        }
        g_autoptr(Value) own = measured_cut_own(plan, v);
        if (!find_factors(anchoring, own, &plan->own[v], error)) return false;
    }
    return true;
}

bool carry_factors_find(SystemCache *cache, Plan *plan, Error *error) {
    return find_all(&(Anchoring){cache->imports, cache, solve_steady}, plan, error);
}

bool carry_factors_estimate(Imports *imports, Plan *plan, Error *error) {
    return find_all(&(Anchoring){.imports = imports}, plan, error);
}

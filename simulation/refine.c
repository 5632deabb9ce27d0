#include "simulation/refine.h"
#include "base/vector.h"
#include "solver/bounds.h"

/* With sizes in this ratio, the change between two meshes exceeds the finer one's error for
 * anything that converges at order 1.5 or better. */
#define REFINEMENT 1.6

/* The peak is read at the nodes. Two meshes can miss the true one by the same amount, so the most
 * that the surface rises between its nodes counts as an error too. */
static double peak_between_nodes(const Run *run, double peak) {
    enum { STEPS = 12 };
    const Coated *coated = run->fields->tool->system->coated;
    const Contacts *contacts = &run->fields->contacts.all;
    const double *rise = run->fields->steady;
    double highest = peak;
    for (int f = 0; f < coated->mesh->facet_count; f++) {
        bool near = false;
        for (int i = 0; i < TRIANGLE_NODES; i++) near |= rise[coated->outer[f][i]] > 0.98 * peak;
        for (int i = 0; near && i <= STEPS; i++)
            for (int j = 0; i + j <= STEPS; j++) {
                PatchPoint point = {.facet = f};
                triangle_shape((double[]){(double)i / STEPS, (double)j / STEPS}, point.shape);
                highest = MAX(highest, patch_point_value(&point, coated, rise));
            }
    }
    if (contacts->coupling.renew)
        highest = MIN(highest, bounds_steady(run->fields->tool->system, contacts).high);
    return highest - peak;
}

/* The most (K) by which a zone's mean, the peak or a probe differs. */
static double largest_change(const Temperatures *coarser, const Temperatures *finer) {
    double largest = fabs(temperatures_zone(finer, ZONE_INSERT)->max -
                          temperatures_zone(coarser, ZONE_INSERT)->max);
    for (int z = 0; z < (int)finer->zones->len; z++)
        largest = fmax(
            largest, fabs(temperatures_zone(finer, z)->mean - temperatures_zone(coarser, z)->mean));
    for (int i = 0; i < (int)finer->probes->len; i++)
        largest =
            fmax(largest, fabs(temperatures_probe(finer, i) - temperatures_probe(coarser, i)));
    return largest;
}

/* As a share of the peak rise. */
static double temperature_error(const Run *run, const Temperatures *coarser) {
    const ZoneReading *insert = tool_state_zone(&run->solution->steady, ZONE_INSERT);
    double ambient = run->spec->cooling.ambient, peak = insert->max - ambient;
    double change = fmax(largest_change(coarser, &run->solution->steady.temperatures),
                         peak > 0 ? 2 * peak_between_nodes(run, peak) : 0);
    return change / fmax(fmax(fabs(peak), ambient - insert->min), 1e-9);
}

/* Each extreme's change counts as a share of the largest stress in its own layer, or in the
 * substrate. */
static double stress_error(const Run *run, const StressReading *coarser) {
    const double least_scale = 1 * MPA;
    double worst = 0;
    for (int i = 0; i <= run->spec->layer_count; i++) {
        const Extreme *highest = run->solution->stress.readings[i].highest;
        double scale = least_scale, change = 0;
        for (int kind = 0; kind <= STRESS_VON_MISES; kind++) {
            scale = fmax(scale, fabs(highest[kind].value));
            change = fmax(change, fabs(highest[kind].value - coarser[i].highest[kind].value));
        }
        worst = fmax(worst, change / scale);
    }
    return worst;
}

static double estimate_error(const Run *run, const Solution *coarser) {
    const Solution *finer = run->solution;
    double error = temperature_error(run, &coarser->steady.temperatures);
    if (finer->stress.readings) error = fmax(error, stress_error(run, coarser->stress.readings));
    if (!finer->wear) return error;
    error = fmax(error, fabs(coarser->wear->crater.intensity / finer->wear->crater.intensity - 1));
    return fmax(error, fabs(coarser->wear->relative_life / finer->wear->relative_life - 1));
}

/* Those that mesh.max_unknowns limits. */
static double most_unknowns(const Solution *solution) {
    return MAX(solution->unknowns, solution->stress.unknowns);
}

static void solve_at(SystemCache *cache, const CellSizes *sizes, Wanted wanted, Run *run,
                     double refine) {
    run->ok = true;
    case_refine(run->spec, refine);
    simulate(cache, sizes, wanted, &run, 1);
}

/* Leaves the run solved on the finest mesh, and returns that mesh's estimated error. */
static double find_mesh(SystemCache *cache, const CellSizes *sizes, Wanted wanted, Run *run) {
    const Case *spec = run->spec;
    double refine = spec->geometry.refine / REFINEMENT, estimate = INFINITY, growth = 1;
    solve_at(cache, sizes, wanted, run, refine);
    while (run->ok && estimate > spec->mesh.tolerance &&
           growth * most_unknowns(run->solution) <= spec->mesh.max_unknowns) {
        g_autoptr(Solution) coarser = g_steal_pointer(&run->solution);
        solve_at(cache, sizes, wanted, run, refine * REFINEMENT);
        if (!run->ok && run->error.status == STATUS_BAD_INPUT && isfinite(estimate)) {
            solve_at(cache, sizes, wanted, run, refine); /* it was past the limit after all */
            break;
        }
        if (!run->ok) break;
        refine *= REFINEMENT;
        estimate = estimate_error(run, coarser);
        growth = (double)run->solution->unknowns / coarser->unknowns;
    }
    return estimate;
}

void refine_solve(SystemCache *cache, const CellSizes *sizes, Wanted wanted, Run *run) {
    const Case *spec = run->spec;
    double estimate =
        find_mesh(cache, sizes, (Wanted){.stress = wanted.stress, .wear = wanted.wear}, run);
    /* The mesh is chosen in the steady state, and a life has a mesh of its own. */
    if ((wanted.time && spec->time.present) || (wanted.life && spec->wear.evolves))
        simulate(cache, sizes, wanted, &run, 1);
    if (!run->ok) return;
    run->solution->estimated_error = estimate;
    if (estimate > spec->mesh.tolerance)
        warn_measured(
            run->solution->warnings, WARNING_MESH_ERROR, "mesh.tolerance", estimate,
            "mesh.tolerance %g was not reached: the limit of %.0f unknowns (mesh.max_unknowns) "
            "stopped the refinement at an estimated error of %.2g",
            spec->mesh.tolerance, spec->mesh.max_unknowns, estimate);
}

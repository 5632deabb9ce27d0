#include "simulation/refine.h"
#include "base/vector.h"
#include "simulation/steady_run.h"
#include "solver/bounds.h"

/* With sizes in this ratio, the change between two meshes exceeds the finer one's error for
 * anything that converges at order 1.5 or better. */
#define REFINEMENT 1.6

/* The peak is read at the nodes. Two meshes can miss the true one by the same amount, so the most
 * that the surface rises between its nodes counts as an error too. */
static double peak_between_nodes(const Run *run, double peak) {
    enum { STEPS = 12 };
    const Coated *coated = run->cached->system->coated;
    double highest = peak;
    for (int f = 0; f < coated->mesh->facet_count; f++) {
        bool near = false;
        for (int i = 0; i < TRIANGLE_NODES; i++)
            near |= run->rise[coated->outer[f][i]] > 0.98 * peak;
        for (int i = 0; near && i <= STEPS; i++)
            for (int j = 0; i + j <= STEPS; j++) {
                PatchPoint point = {.facet = f};
                triangle_shape((double[]){(double)i / STEPS, (double)j / STEPS}, point.shape);
                highest = MAX(highest, patch_point_value(&point, coated, run->rise));
            }
    }
    if (run->contacts.coupling.renew)
        highest = MIN(highest, bounds_steady(run->cached->system, &run->contacts).high);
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

static double estimate_error(const Run *run, const Temperatures *coarser) {
    const ZoneReading *insert = temperatures_zone(&run->temperatures, ZONE_INSERT);
    double ambient = run->spec->cooling.ambient, peak = insert->max - ambient;
    double change = fmax(largest_change(coarser, &run->temperatures),
                         peak > 0 ? 2 * peak_between_nodes(run, peak) : 0);
    return change / fmax(fmax(fabs(peak), ambient - insert->min), 1e-9);
}

static void solve_at(SystemCache *cache, const CellSizes *sizes, Run *run, double refine) {
    run->ok = true;
    warnings_forget_field(run->warnings);
    case_refine(run->spec, refine);
    runs_solve(cache, sizes, &run, 1);
}

void refine_solve(SystemCache *cache, const CellSizes *sizes, Run *run) {
    double tolerance = run->spec->mesh.tolerance, limit = run->spec->mesh.max_unknowns;
    double refine = run->spec->geometry.refine / REFINEMENT, estimate = INFINITY;
    solve_at(cache, sizes, run, refine);
    for (double growth = 1; run->ok && estimate > tolerance && growth * run->unknowns <= limit;) {
        g_auto(Temperatures) coarser = temperatures_share(&run->temperatures);
        double before = run->unknowns;
        solve_at(cache, sizes, run, refine * REFINEMENT);
        if (!run->ok && run->error.status == STATUS_BAD_INPUT && isfinite(estimate)) {
            solve_at(cache, sizes, run, refine); /* it was past the limit after all */
            break;
        }
        refine *= REFINEMENT;
        if (run->ok) estimate = estimate_error(run, &coarser);
        growth = run->unknowns / before;
    }
    if (!run->ok) return;
    result_put(result_branch(run->result, "mesh"), "refine", refine);
    result_put(result_branch(run->result, "mesh"), "estimated_error", estimate);
    if (estimate > tolerance)
        warn_measured(
            run->warnings, WARNING_MESH_ERROR, "mesh.tolerance", estimate,
            "mesh.tolerance %g was not reached: the limit of %.0f unknowns (mesh.max_unknowns) "
            "stopped the refinement at an estimated error of %.2g",
            tolerance, limit, estimate);
}

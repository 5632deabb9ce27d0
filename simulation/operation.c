#include "simulation/operation.h"

#include <math.h>

#include "simulation/refine.h"
#include "simulation/run_result.h"

Operation operation_create(Run *run) {
    Operation operation = {run, NULL};
    if (!run->ok || !run->spec->contour.present) return operation;
    operation.contour = contour_create(run->spec, &run->error);
    if (!operation.contour) run_fail(run);
    return operation;
}

void operation_clear(Operation *operation) {
    g_clear_pointer(&operation->contour, contour_destroy);
    g_clear_pointer(&operation->run, run_destroy);
}

int operation_add_sizes(const Operation *operation, CellSizes *sizes) {
    const Contour *contour = operation->contour;
    if (!contour) {
        cell_sizes_add(sizes, operation->run->spec, &operation->run->cut_model);
        return 1;
    }
    for (int i = 0; i < contour->count; i++) {
        const Station *station = &contour->stations[i];
        if (station_is_cut(station))
            cell_sizes_add(sizes, station->run->spec, &station->run->cut_model);
    }
    return contour->count;
}

bool operation_solve(SystemCache *cache, const CellSizes *sizes, Wanted wanted,
                     Operation *operation) {
    Run *run = operation->run;
    if (!run->ok) return false;
    if (operation->contour)
        return contour_solve(cache, sizes, wanted, operation->contour, &run->error) ||
               run_fail(run);
    if (wanted.refinement && isfinite(run->spec->mesh.tolerance))
        refine_solve(cache, sizes, wanted, run);
    else simulate(cache, sizes, wanted, &run, 1);
    return run->ok;
}

static bool has_solved_contour(const Operation *operation) {
    return operation->contour && operation->contour->hottest && operation->run->ok;
}

Run *operation_shown(const Operation *operation) {
    return has_solved_contour(operation) ? operation->contour->hottest->run : operation->run;
}

json_t *operation_result(const Operation *operation) {
    json_t *result = run_result(operation_shown(operation));
    if (has_solved_contour(operation)) contour_report(operation->contour, result);
    return result;
}

Warnings *operation_warnings(const Operation *operation) {
    Warnings *warnings = run_warnings(operation_shown(operation));
    if (has_solved_contour(operation)) contour_warn(operation->contour, warnings);
    return warnings;
}

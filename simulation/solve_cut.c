#include "simulation/solve_cut.h"

#include <math.h>

#include "simulation/refine.h"
#include "simulation/steady_run.h"
#include "simulation/stress_run.h"
#include "simulation/transient_run.h"

void solve_cut(SystemCache *cache, const CellSizes *sizes, Run *run) {
    if (!run->ok) return;
    if (isfinite(run->spec->mesh.tolerance)) refine_solve(cache, sizes, run);
    else runs_solve(cache, sizes, &run, 1);
    if (isfinite(run->spec->mesh.tolerance) && !run->spec->time.present)
        stress_run_steady(cache, run);
    if (!run->ok || !run->spec->time.present) return;
    /* The steady state's warnings may not hold at the times followed. */
    warnings_forget_field(run->warnings);
    transient_run(cache, run);
}

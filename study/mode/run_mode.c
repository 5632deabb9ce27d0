#include "study/mode/run_mode.h"

#include <math.h>

#include "simulation/contour.h"
#include "simulation/solve_cut.h"
#include "study/optimize/optimize.h"
#include "study/uncertainty/error_bars.h"

bool run_mode_is_plain(const Case *spec) {
    return !isfinite(spec->mesh.tolerance) && !spec->time.present && !spec->contour.present &&
           !spec->economics.present && !spec->uncertainty.present;
}

Run *run_mode_create(Value *document, Imports *imports) {
    Error error;
    if (value_get(document, "optimize") && !optimize_prepare(document, &error)) {
        value_destroy(document);
        return run_failed(&error);
    }
    Value *source = value_get(document, "optimize") ? value_copy(document) : NULL;
    Run *run = run_create(document, imports);
    run->source = source;
    if (!run->ok) return run;
    const Case *spec = run->spec;
    if (spec->contour.present && spec->time.present)
        error_set(&run->error, STATUS_BAD_INPUT, "time",
                  "[time] cannot be combined with [contour], whose stations are steady");
    else if (isfinite(spec->mesh.tolerance) && (spec->contour.present || spec->economics.present))
        error_set(&run->error, STATUS_BAD_INPUT, "mesh.tolerance",
                  "[contour] and [optimize] keep one mesh, so they take mesh.refine and not "
                  "mesh.tolerance");
    else if (!spec->contour.present || contour_check(spec, &run->error)) return run;
    run_fail(run);
    return run;
}

double run_mode_add_sizes(const Run *run, Imports *imports, CellSizes *sizes) {
    double runs = 1;
    if (run->spec->economics.present) runs = optimize_add_sizes(run, imports, sizes);
    else if (run->spec->contour.present) runs = contour_add_sizes(run, sizes);
    else cell_sizes_add(sizes, run->spec, &run->cut_model);
    return runs * expected_solves(run->spec, &run->cut_model);
}

void run_mode_perform(SystemCache *cache, const CellSizes *sizes, Run **run) {
    if (!(*run)->ok) return;
    if ((*run)->spec->economics.present) optimize_solve(cache, sizes, run);
    else if ((*run)->spec->contour.present) contour_solve(cache, sizes, run);
    else solve_cut(cache, sizes, *run);
    error_bars_add(cache, sizes, *run);
}

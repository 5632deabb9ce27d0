#include "simulation/steady_run.h"

#include "base/vector.h"
#include "simulation/heat/heat_model.h"
#include "simulation/readout.h"
#include "simulation/stress_run.h"
#include "simulation/wear_run.h"
#include "solver/steady.h"

static bool place_probe(const Run *run, const Probe *probe, Gauge *gauge, Error *error) {
    const Coated *coated = run->cached->system->coated;
    double point[3] = {probe->point[0], probe->point[1], probe->point[2]};
    if (probe->at_contact_end) cut_model_contact_end(run->spec, &run->cut_model, point);
    if (probe->at_contact_end ? gauge_on_rake(coated, point, probe->spot, gauge)
                              : gauge_at(coated, point, probe->spot, gauge))
        return true;
    return error_at(error, &(Value){.origin = probe->origin},
                    "the probe %s at (%g, %g, %g) mm is outside the tool, which lies below z = 0",
                    probe->name, point[0] / MM, point[1] / MM, point[2] / MM);
}

/* After the solve, which may move the contact's end. */
static bool place_probes(Run *run) {
    run->gauge_count = run->spec->probe_count;
    run->gauges = g_new0(Gauge, run->gauge_count + 1);
    for (int i = 0; i < run->gauge_count; i++)
        if (!place_probe(run, &run->spec->probes[i], &run->gauges[i], &run->error))
            return run_fail(run);
    return true;
}

static bool prepare(Run *run, const CachedSystem *cached, const CellSizes *sizes) {
    if (!system_cache_admits(cached, run->spec, sizes, &run->error)) return run_fail(run);
    const Coated *coated = cached->system->coated;
    run_drop_field(run);
    run->cached = cached;
    run->rise = g_new(double, coated->unknown_count);
    run->materials = g_new(const char *, FIRST_LAYER + coated->layer_count);
    for (int region = 0; region < FIRST_LAYER + coated->layer_count; region++)
        run->materials[region] = run->spec->materials[region].name;
    ContactSite site = {run->spec, &run->cut_model, coated->mesh, cached->edge};
    if (!run->cut_model.heat_model->load(&site, &run->contacts, &run->error) ||
        !guard_run(&site, cached->bearing, &run->contacts, run->warnings, &run->error))
        return run_fail(run);
    contacts_drop_empty(&run->contacts);
    return true;
}

static void solve_block(SystemCache *cache, const CachedSystem *cached, Run **runs, int count) {
    Steady loads[RUN_BLOCK];
    for (int i = 0; i < count; i++)
        loads[i] = (Steady){.contacts = &runs[i]->contacts, .rise = runs[i]->rise};
    steady_solve(cached->system, loads, count);
    for (int i = 0; i < count; i++) {
        runs[i]->error = loads[i].error;
        runs[i]->ok = loads[i].solved || system_cache_failed(cache, &loads[i].error);
        if (!runs[i]->ok) run_fail(runs[i]);
        if (!runs[i]->ok || !place_probes(runs[i])) continue;
        run_report(runs[i], loads[i].in, loads[i].out, NULL);
        if (!wear_run(runs[i])) run_fail(runs[i]);
        /* With time or error control, this field is not yet the last. */
        if (!runs[i]->spec->time.present && !isfinite(runs[i]->spec->mesh.tolerance))
            stress_run_steady(cache, runs[i]);
    }
}

void runs_solve(SystemCache *cache, const CellSizes *sizes, Run **runs, int count) {
    const CachedSystem *cached = NULL;
    Run *block[RUN_BLOCK];
    int waiting = 0;
    for (int i = 0; i < count; i++) {
        Run *run = runs[i];
        if (run->ok && !cached) cached = system_cache_get(cache, run->spec, sizes, &run->error);
        if (!cached) {
            if (run->ok) run_fail(run);
            continue;
        }
        if (run->ok && prepare(run, cached, sizes)) block[waiting++] = run;

        /* Multigrid gains nothing from a block, and its fields are large; so are those that many
         * fixed strips keep. */
        if (!waiting || (cached->system->linear.direct && waiting < RUN_BLOCK && i + 1 < count &&
                         (block[0]->contacts.coupling.renew ||
                          waiting * block[0]->contacts.count < 4 * RUN_BLOCK)))
            continue;
        solve_block(cache, cached, block, waiting);
        waiting = 0;
    }
}

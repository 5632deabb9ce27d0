/* The edge wears on under the loads of its last solve, until those are due to change. It is then
 * solved as it has become, and its course is followed anew with loads that run from one solve to
 * the next. */
#include "simulation/life_run.h"

#include "base/events.h"
#include "simulation/check_materials.h"
#include "simulation/heat/worn_chip.h"
#include "simulation/wear/life_doubts.h"
#include "simulation/wear/worn_tool.h"
#include "solver/collective.h"

/* Of the case's cells, strips and segments. The chip holds the contact's temperature, so this moves
 * a life by a few percent; docs/wear.md has the figure. */
#define COARSER_CELLS 0.36
#define COARSER_CHIP 0.6
#define LAST_STRETCH 0.2 /* of the progress between solves: an end this near needs no solve */
#define GROOVES 0.15     /* an estimate of the edge's own Rz, over what its nose has receded */
enum { MOST_SOLVES = 400, MOST_TRIES = 4 };

typedef struct {
    SystemCache *cache;
    CellSizes sizes;
    Wanted wanted;
    Life *life;
} LifeSolves;

/* Takes the run's case no further than its analytic model. */
static Run *create_worn(const Life *life, const EdgeWear *wear, int tries) {
    const WearEdge *edge = &life->model->edge;
    Case *spec = case_for_life(life->spec, life->spec->cut.carried);
    spec->worn = (WornEdge){edge, wear};
    spec->cut.flank_wear = MAX(wear->mean_land, LEAST_WORN_LAND);
    spec->geometry.refine *= COARSER_CELLS;
    spec->heat.strips = (int)ceil(COARSER_CHIP * spec->heat.strips);
    /* A lane that is about to stall may not settle, and another division has none so near. */
    spec->heat.segments = (int)ceil(COARSER_CHIP * spec->heat.segments) + tries;
    double nose = wear->time > 0 ? wear_sample_at(life->samples, wear->time).nose_land : 0;
    spec->process.edge_roughness += GROOVES * edge->slope * nose;
    return run_of_case(spec);
}

static void take_stage(Life *life, const Run *run) {
    const ToolState *state = &run->solution->steady;
    const CutModel *cut_model = &run->cut_model;
    double substrate = tool_state_zone(state, ZONE_SUBSTRATE)->max,
           thrust = cut_model->forces.thrust;
    life_add_loads(life, cut_model, run->spec->worn.wear->progress, substrate,
                   deformation_limit_under_load(run, run->spec->wear.deformation_limit));
    LifeStage stage = {{[STAGE_RAKE] = tool_state_zone(state, ZONE_RAKE_CONTACT)->max,
                        [STAGE_FLANK] = tool_state_zone(state, ZONE_FLANK_CONTACT)->mean,
                        [STAGE_SUBSTRATE] = substrate,
                        [STAGE_CUTTING] = cut_model->forces.cutting,
                        [STAGE_THRUST] = thrust,
                        [STAGE_FEED] = thrust * sin(cut_model->thrust_angle),
                        [STAGE_PASSIVE] = thrust * cos(cut_model->thrust_angle),
                        [STAGE_ROUGHNESS] =
                            process_results_find(run->spec, cut_model, NAN, NULL).roughness.value}};
    g_array_append_val(life->stages, stage);
}

static bool give_frame(const LifeSolves *solves, Run *run, Error *error) {
    const FrameSink *sink = solves->wanted.wear_frames;
    if (!sink) return true;
    const Life *life = solves->life;
    bool ok = true;
    if (collective_rank(solves->cache->comm) == 0) {
        run->fields->worn = worn_tool_fields(run->spec, (WornEdge){&life->model->edge, &life->end},
                                             run->fields->tool->system->coated);
        Field field = run_field(run);
        ok = sink->take(sink->context, (int)life->stages->len - 1, life->end.time / MINUTE, &field,
                        error);
    }
    return collective_agree(solves->cache->comm, ok, error);
}

static bool solve_worn(const LifeSolves *solves, const EdgeWear *wear, Error *error) {
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        g_autoptr(Run) run = create_worn(solves->life, wear, tries);
        steady_run(solves->cache, &solves->sizes, &run, 1);
        if (run_succeeded(run, error)) {
            take_stage(solves->life, run);
            return give_frame(solves, run, error);
        }
        if (error->status == STATUS_BAD_INPUT) break;
    }
    error_append(error, " (with the edge worn to %.2g mm)", wear->mean_land / MM);
    return false;
}

/* Running-in is over too soon to need a solve of its own. */
static EdgeWear run_in(const LifeModel *model) {
    EdgeWear wear = {0};
    double factor = exp(life_factor(model, FACTOR_RUNNING_IN)->logarithm);
    for (int c = 0; c < WEAR_COLUMNS; c++) {
        wear.land[c] = MIN(factor * model->edge.columns[c].running_in, model->edge.flank_limit);
        wear.mean_land += model->edge.columns[c].share * wear.land[c];
    }
    return wear;
}

static bool follow(const LifeSolves *solves, Error *error) {
    Life *life = solves->life;
    EdgeWear wear = run_in(life->model);
    double stretch = 1.0 / life->spec->wear.steps;
    for (int count = 0; count < MOST_SOLVES; count++) {
        if (!solve_worn(solves, &wear, error)) return false;
        double solved = wear.progress;
        bool ended = life_follow(life, solved + stretch);
        if (ended && life->end.progress < solved + LAST_STRETCH * stretch) return true;
        wear = life->end;
    }
    life_follow(life, INFINITY);
    return true;
}

Life *life_find(SystemCache *cache, Wanted wanted, const Run *run, Error *error) {
    LOG_EVENT(EVENT_LIFE);
    Case *spec = life_case(run->spec, &run->cut_model);
    g_autoptr(Run) fresh = run_of_case(spec);
    if (!run_succeeded(fresh, error)) return NULL;
    g_autoptr(Life) life = life_create(g_rc_box_acquire(spec), &fresh->cut_model);
    g_auto(CellSizes) sizes = cell_sizes_create();
    cell_sizes_add_life(&sizes, spec, &fresh->cut_model);
    sizes.usage = (Usage){.solves = 200, .factorisations = 1, .rough = true};
    if (!follow(&(LifeSolves){system_cache_aside(cache), sizes, wanted, life}, error)) return NULL;
    if (wanted.life_doubts) {
        life_doubts_find(life);
        life_find_taylor(life, &fresh->cut_model);
    }
    return g_steal_pointer(&life);
}

bool life_run(SystemCache *cache, Wanted wanted, Run *run) {
    const Life *life = run->solution->life = life_find(cache, wanted, run, &run->error);
    if (!life) return false;
    run->fields->worn = worn_tool_fields(run->spec, (WornEdge){&life->model->edge, &life->end},
                                         run->fields->tool->system->coated);
    return true;
}

#include "study/uncertainty/run_effects.h"
#include "simulation/wear/life_doubts.h"

#include <string.h>

#include "base/vector.h"
#include "postproc/files/flat_row.h"
#include "postproc/files/input_effects.h"
#include "simulation/heat/chip_estimate.h"
#include "simulation/heat/exposure.h"
#include "study/uncertainty/uncertain_inputs.h"

/* Estimates. */
#define WORKPIECE_SHARE 0.15 /* by which the model may miss one workpiece and not another */
#define ON_CHIP_FACTOR 2.0   /* on what a coolant does to the chip */
#define BOILING_FACTOR 1.1   /* on the tool's conductance: about half of what the film adds */
#define JET_FACTOR 1.35
#define CHIP_SPEED_POWER 0.2 /* a predicted rise grows as this power of the speed */
#define LAWS_SPEED_POWER 0.5

static const char *const response_names[RESPONSES] = {"zones.insert.max", "zones.substrate.max",
                                                      "heat.cutting_force", "heat.thrust_force"};

static void take_response(const ResponseSurface *surface, RunResponse response,
                          InputEffects *effects) {
    int index = surface_find_in_cut(surface, response_names[response]);
    if (index < 0) return;
    const SurfaceOutput *output = surface_output(surface, (guint)index);
    for (guint i = 0; i < surface->inputs->len; i++) {
        const SurfaceInput *input = surface_input(surface, i);
        InputEffect *effect = input_effects_of(effects, input->name);
        for (int end = 0; end < 2; end++) {
            double change = input->effects[index][end ? KNOTS - 1 : 0];
            effect->share[end][response] =
                (float)(output->logarithmic ? expm1(change)
                                            : change / (output->value - output->zero));
        }
    }
    for (guint i = 0; i < output->errors->len; i++) {
        const StreamShift *error = &g_array_index(output->errors, StreamShift, i);
        InputEffect *effect = input_effects_of(effects, error->stream);
        effect->share[0][response] = (float)expm1(-BAND_DEVIATIONS * error->shift);
        effect->share[1][response] = (float)expm1(BAND_DEVIATIONS * error->shift);
    }
}

typedef struct {
    const Run *run;
    double surface, substrate; /* C, their solved peaks */
} Tool;

/* Each RunResponse of a tool, in any scale. A prescribed flux heats it as far as it resists. */
static void estimate(const Tool *tool, const Case *spec, const CutModel *cut_model,
                     double responses[RESPONSES]) {
    double conductance = chip_usual_conductance(spec, cut_model);
    ChipEstimate chip;
    if (!chip_estimate(spec, cut_model, &chip))
        chip = (ChipEstimate){.peak_rise = 1 / conductance, .forces = {.cutting = 1, .thrust = 1}};

    /* The solved fall across the layers goes as their part in the tool's resistance. */
    const CutModel *solved = &tool->run->cut_model;
    double surface = tool->surface,
           fall = (surface - tool->substrate) / (surface - spec->cooling.ambient),
           part = solved->layer_resistance[RAKE] * chip_usual_conductance(tool->run->spec, solved);
    if (part > 0) fall *= cut_model->layer_resistance[RAKE] * conductance / part;
    responses[RESPONSE_SURFACE] = chip.peak_rise;
    responses[RESPONSE_SUBSTRATE] = chip.peak_rise * (1 - fall);
    responses[RESPONSE_CUTTING] = case_is_predicted(spec) ? chip.forces.cutting : 1;
    responses[RESPONSE_THRUST] = case_is_predicted(spec) ? chip.forces.thrust : 1;
}

/* Factors on a tool's properties. */
typedef struct {
    const char *material;
    double conductivity, friction;
    double on_chip; /* of its coolant */
} ToolChange;

static void estimate_changed(const Tool *tool, ToolChange change, double responses[RESPONSES]) {
    Case spec = *tool->run->spec;
    g_autofree Solid *solids = g_memdup2(spec.solids, (size_t)spec.material_count * sizeof *solids);
    spec.solids = solids;
    for (int i = 0; i < spec.material_count; i++) {
        if (g_strcmp0(spec.materials[i].name, change.material) != 0) continue;
        solids[i].medium.typical *= change.conductivity;
        solids[i].friction_factor *= change.friction;
    }
    CutModel cut_model = tool->run->cut_model;
    g_array_unref(exposure_find(&spec, &cut_model, NULL));
    cut_model.coolant.seepage *= change.on_chip;
    cut_model.coolant.shortening *= sqrt(change.on_chip);
    estimate(tool, &spec, &cut_model, responses);
}

static void put_change(const Tool *tool, const double plain[RESPONSES], ToolChange change,
                       float shares[RESPONSES]) {
    double changed[RESPONSES];
    estimate_changed(tool, change, changed);
    for (RunResponse response = 0; response < RESPONSES; response++)
        shares[response] = (float)(changed[response] / plain[response] - 1);
}

static void put_alike(double share, float shares[RESPONSES]) {
    for (RunResponse response = 0; response < RESPONSES; response++)
        shares[response] = (float)share;
}

static void add_tool(const Tool *tool, const double plain[RESPONSES], InputEffects *effects) {
    g_autoptr(GArray) inputs = uncertain_inputs_of_tool(tool->run);
    for (guint i = 0; i < inputs->len; i++) {
        const UncertainInput *input = &g_array_index(inputs, UncertainInput, i);
        for (int end = 0; end < 2; end++) {
            double factor =
                spread_value(&input->spread, end ? BAND_DEVIATIONS : -BAND_DEVIATIONS, 0) /
                input->spread.centre;
            if (factor == 1) continue;
            float *shares = input_effects_of(effects, input->name)->share[end];
            if (input->kind == INPUT_FORCES) put_alike(factor - 1, shares);
            else if (g_str_has_suffix(input->name, ".conductivity"))
                put_change(tool, plain, (ToolChange){input->material->name, factor, 1, 1}, shares);
            else put_change(tool, plain, (ToolChange){input->material->name, 1, factor, 1}, shares);
        }
    }
}

/* A stronger film acts on the chip as a substrate that conducts better would. */
static void add_coolant(const Tool *tool, const double plain[RESPONSES],
                        const CoolantAction *action, InputEffects *effects) {
    if (!action->coolant) return;
    double film = action->boiling > 0 ? BOILING_FACTOR : 1;
    if (action->jet > 0) film = JET_FACTOR;
    if (film == 1 && !coolant_reaches_chip(action->on_chip)) return;
    g_autofree char *name = g_strconcat("effect of ", action->coolant->name, NULL);
    const char *substrate = tool->run->spec->materials[BODY_INSERT].name;
    InputEffect *effect = input_effects_of(effects, name);
    put_change(tool, plain, (ToolChange){substrate, 1 / film, 1, 1 / ON_CHIP_FACTOR},
               effect->share[0]);
    put_change(tool, plain, (ToolChange){substrate, film, 1, ON_CHIP_FACTOR}, effect->share[1]);
}

static void add_workpiece(const Case *spec, InputEffects *effects) {
    g_autofree char *name =
        g_strconcat(case_is_predicted(spec) ? "predicted chip of " : "laws' heat on ",
                    spec->cut.workpiece.name, NULL);
    InputEffect *effect = input_effects_of(effects, name);
    put_alike(-WORKPIECE_SHARE, effect->share[0]);
    put_alike(WORKPIECE_SHARE, effect->share[1]);
}

static void add_coolants(const Tool *tool, const double plain[RESPONSES], InputEffects *effects) {
    const Cooling *cooling = &tool->run->spec->cooling;
    add_coolant(tool, plain, &cooling->action, effects);
    for (int i = 0; i < cooling->face_count; i++)
        add_coolant(tool, plain, &cooling->faces[i].action, effects);
}

static void estimate_effects(const Tool *tool, const double plain[RESPONSES],
                             InputEffects *effects) {
    const Case *spec = tool->run->spec;
    add_tool(tool, plain, effects);
    add_coolants(tool, plain, effects);
    if (spec->cut.model != HEAT_PRESCRIBED) add_workpiece(spec, effects);
}

/* One laboratory measured a far lower friction on its coated tools than others did on theirs. That
 * may be the laboratory's doing, so it cannot decide against a coating whose friction is an
 * estimate. */
static void add_measured_friction(const Tool *tool, const double plain[RESPONSES],
                                  InputEffects *effects) {
    const Case *spec = tool->run->spec;
    const Material *top = tool->run->cut_model.outermost;
    if (!top || !case_is_predicted(spec) || value_get(top->own, "friction_factor")) return;
    InputEffect *effect =
        input_effects_of(effects, "low friction that was measured on T15K6 and T5K10 alone");
    effect->only_if_shared = true;
    double factor = material_number(top, "friction_factor_elsewhere", 0) /
                    spec->solids[top - spec->materials].friction_factor;
    if (!(factor > 1)) return;
    put_change(tool, plain, (ToolChange){top->name, 1, factor, 1}, effect->share[1]);
    /* The whole gain is in doubt, and a coarse chip may understate it. */
    for (RunResponse response = 0; response < RESPONSES; response++)
        effect->share[1][response] *= 1.5F;
}

/* With no test, the level's doubt holds this one. But it does not cancel between two speeds. */
static void add_untested_speed(const Case *spec, InputEffects *effects) {
    g_autofree char *name = g_strconcat("speed on ", spec->cut.workpiece.name, NULL);
    InputEffect *effect = input_effects_of(effects, name);
    effect->only_if_shared = true;
    for (int end = 0; end < 2; end++)
        effect->life[end] = (float)life_doubts_of_speed(spec->cut.speed, end);
}

/* A life has doubts of its own, and those of the heat that its tool and its coolant make. A test of
 * the tool has settled what its surface does. */
static void add_life(const Tool *tool, const double plain[RESPONSES], InputEffects *effects) {
    const Run *run = tool->run;
    const Life *life = run->solution->life;
    g_autoptr(InputEffects) heat = input_effects_create(effects->ambient);
    g_autofree char *pair = life_pair(run->spec);
    add_coolants(tool, plain, heat);
    if (g_strcmp0(pair, run->spec->wear.tested_on) != 0) {
        add_tool(tool, plain, heat);
        add_measured_friction(tool, plain, heat);
    }
    for (guint i = 0; i < heat->inputs->len; i++) {
        const InputEffect *own = &g_array_index(heat->inputs, InputEffect, i);
        InputEffect *effect = input_effects_of(effects, g_quark_to_string(own->input));
        for (int end = 0; end < 2; end++)
            effect->life[end] = (float)(-life->heat_slope * own->share[end][RESPONSE_SURFACE]);
    }
    for (guint i = 0; i < life->doubts->len; i++) {
        const LifeDoubt *doubt = &g_array_index(life->doubts, LifeDoubt, i);
        for (int end = 0; end < 2; end++)
            input_effects_of(effects, doubt->name)->life[end] = (float)doubt->shift[end];
    }
    if (!life->spec->wear.measured) add_untested_speed(life->spec, effects);
    effects->evolves = true;
}

/* In time, its highest value. */
static double temperature_of(const json_t *result, const char *name) {
    const json_t *highest = result_find(result, "time.highest");
    return result_number(highest ? highest : result, name);
}

/* An even flux matches only the contact's mean, so the true peak may be as low as that. */
static void add_even_flux(const Case *spec, const json_t *result, InputEffects *effects) {
    if (case_is_predicted(spec) || spec->heat.matched || spec->cut.model == HEAT_PRESCRIBED) return;
    double mean = temperature_of(result, "zones.rake_contact.mean"),
           peak = temperature_of(result, "zones.rake_contact.max");
    float *shares = input_effects_of(effects, "laws' even flux")->share[0];
    shares[RESPONSE_SURFACE] = shares[RESPONSE_SUBSTRATE] =
        (float)((mean - peak) / (peak - effects->ambient));
}

void run_effects_store(const Run *run, const ResponseSurface *surface, json_t *row) {
    const Case *spec = run->spec;
    Tool tool = {run, temperature_of(row, "zones.insert.max"),
                 temperature_of(row, "zones.substrate.max")};
    if (isnan(tool.surface)) return;
    g_autoptr(InputEffects) effects = input_effects_create(spec->cooling.ambient);
    if (spec->wear.present)
        effects->life_slope = spec->wear.activation * (tool.surface - effects->ambient) /
                              square(tool.surface + ZERO_CELSIUS);
    effects->speed_slope = 1 / (case_is_predicted(spec) ? CHIP_SPEED_POWER : LAWS_SPEED_POWER);
    for (RunResponse response = 0; surface && response < RESPONSES; response++)
        take_response(surface, response, effects);
    double plain[RESPONSES];
    estimate_changed(&tool, (ToolChange){NULL, 1, 1, 1}, plain);
    if (!surface) estimate_effects(&tool, plain, effects);
    add_measured_friction(&tool, plain, effects);
    if (run->solution && run->solution->life) add_life(&tool, plain, effects);
    add_even_flux(spec, row, effects);
    json_object_set_new(row, ROW_EFFECTS, input_effects_store(effects));
}

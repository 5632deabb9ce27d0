#include "simulation/process_results.h"

#include <string.h>

#include "base/vector.h"

static void put(json_t *process, const char *name, Finding finding) {
    char key[32];
    g_snprintf(key, sizeof key, "%s_%s", name, isnan(finding.value) ? "missing" : "law");
    result_put(process, name, finding.value);
    result_put_text(process, key, finding.text);
}

static Process describe(const Case *spec, const CutModel *cut_model) {
    return (Process){.cut = &spec->cut,
                     .outline = &spec->geometry.outline,
                     .subject = {&spec->cut.workpiece, &spec->materials[BODY_INSERT],
                                 cut_model->outermost, spec->insert_name},
                     .own_laws = spec->process.own_laws,
                     .cutting_force = cut_model->forces.cutting,
                     .side_flow = spec->process.side_flow,
                     .edge_roughness = spec->process.edge_roughness,
                     .stiffness = spec->process.stiffness};
}

/* In money for each minute of cutting. */
static double running_cost(const Economics *prices, double life_minutes, double power) {
    double per_edge = prices->machine_rate * prices->change_time / MINUTE + prices->edge_cost;
    double energy = prices->energy_price > 0 ? prices->energy_price * power / 1000 / 60 : 0;
    return prices->machine_rate + per_edge / life_minutes + energy;
}

bool process_results_await_wear(const Case *spec, const CutModel *cut_model) {
    if (!spec->wear.measured || strcmp(spec->process.life_law, "auto") != 0) return false;
    if (!spec->cut.workpiece.name) return true;
    Process process = describe(spec, cut_model);
    const Law *law = law_for(process.own_laws, "life", &process.subject);
    return !law || !law->own;
}

ProcessResults process_results_find(const Case *spec, const CutModel *cut_model, double wear_life,
                                    Warnings *warnings) {
    const Cut *cut = &spec->cut;
    Process process = describe(spec, cut_model);
    Finding power = {process.cutting_force, "the heat model's cutting force"};
    if (spec->process.force_law)
        power = process_by_law(&process, "cutting_force", spec->process.force_law, warnings);
    else if (isnan(power.value * cut->speed))
        power = (Finding){NAN, "the case gives no cutting force or no speed"};
    process.cutting_force = power.value;
    power.value *= cut->speed;
    Finding life = {wear_life / MINUTE, "wear.life"};
    if (!process_results_await_wear(spec, cut_model))
        life = process_by_law(&process, "life", spec->process.life_law, warnings);
    else if (isnan(wear_life))
        life =
            (Finding){NAN, "[wear] gives it once the cut is solved, if its tests reach that far"};
    Finding removal = {cut->speed * cut->feed * cut->depth * MINUTE * 1e6,
                       "speed times feed times depth"};
    if (isnan(removal.value)) removal = (Finding){NAN, "the case gives no speed or no feed"};

    ProcessResults found = {.roughness =
                                process_roughness(&process, spec->process.roughness_law, warnings),
                            .life = life,
                            .power = power,
                            .removal_rate = removal,
                            .cost = NAN};
    if (spec->economics.present || strcmp(spec->process.temperature_law, "auto") != 0)
        found.temperature =
            process_by_law(&process, "temperature", spec->process.temperature_law, warnings);
    if (spec->economics.present)
        found.cost = running_cost(&spec->economics, life.value, power.value) / removal.value;
    return found;
}

void process_results_report(const ProcessResults *found, json_t *result) {
    json_t *object = result_branch(result, "process");
    put(object, "roughness", found->roughness);
    put(object, "life", found->life);
    put(object, "power", found->power);
    put(object, "removal_rate", found->removal_rate);
    if (*found->temperature.text) put(object, "temperature", found->temperature);
    result_put(object, "cost", found->cost);
}

#include "simulation/stress/stress_report.h"

static const char *const names[STRESS_KINDS] = {
    [STRESS_STRETCH] = "in_plane_max",   [STRESS_SQUEEZE] = "in_plane_min",
    [STRESS_SWING] = "in_plane_range",   [STRESS_SHEAR] = "interface_shear",
    [STRESS_PULL] = "interface_tension", [STRESS_PRESS] = "interface_pressure",
    [STRESS_TENSION] = "tension",        [STRESS_VON_MISES] = "von_mises"};

static void put_extreme(json_t *part, StressKind kind, const Extreme *extreme) {
    if (isnan(extreme->value)) return;
    result_put(part, names[kind], (kind == STRESS_SQUEEZE ? -1 : 1) * extreme->value / MPA);
    for (int axis = 0; axis < 3; axis++) {
        char key[32];
        g_snprintf(key, sizeof key, "%s_%c", names[kind], 'x' + axis);
        result_put(part, key, extreme->at[axis] / MM);
    }
}

static void judge(const Case *spec, int region, const Extreme *tension, Warnings *warnings) {
    double strength = spec->solids[region].cracking_stress;
    if (tension->value > strength)
        warn_measured(warnings, WARNING_CRACKS, region_name(region).text, tension->value,
                      "the %s is pulled with %.0f MPa at (%.2f, %.2f, %.2f) mm, past the "
                      "cracking_stress of %s, %g MPa",
                      region_name(region).text, tension->value / MPA, tension->at[0] / MM,
                      tension->at[1] / MM, tension->at[2] / MM, spec->materials[region].name,
                      strength / MPA);
}

void stress_report(const Case *spec, const StressReading *readings, json_t *result,
                   Warnings *warnings) {
    json_t *stress = json_object();
    json_object_set_new(result, "stress", stress);
    result_put(stress, "length", spec->stress.length / MM);
    for (int i = 0; i <= spec->layer_count; i++) {
        int region = i ? FIRST_LAYER + i - 1 : BODY_INSERT;
        const Extreme *highest = readings[i].highest;
        if (i && isnan(readings[i].mean)) continue;
        json_t *part = result_branch(stress, region_name(region).text);
        result_put(part, "in_plane_mean", readings[i].mean / MPA);
        for (StressKind kind = 0; kind <= STRESS_VON_MISES; kind++)
            if (kind != STRESS_SWING || spec->stress.cycles)
                put_extreme(part, kind, &highest[kind]);
        judge(spec, region, &highest[i ? STRESS_STRETCH : STRESS_TENSION], warnings);
    }

    for (StressKind kind = 0; kind <= STRESS_PRESS; kind++) {
        Extreme worst = {.value = NAN};
        for (int i = 1; i <= spec->layer_count && (kind != STRESS_SWING || spec->stress.cycles);
             i++)
            extreme_offer(&worst, readings[i].highest[kind].value, readings[i].highest[kind].at);
        if (!isnan(worst.value)) put_extreme(result_branch(stress, "coating"), kind, &worst);
    }
}

void stress_report_supports(const double reaction[3], ForcePair balanced, int unknowns,
                            json_t *result) {
    json_t *part = result_branch(result, "stress.reaction");
    result_put(part, "seat", reaction[2]);
    result_put(part, "pocket", hypot(reaction[0], reaction[1]));
    result_put(part, "cutting_force", balanced.cutting);
    result_put(part, "thrust_force", balanced.thrust);
    json_object_set_new(result_branch(result, "stress"), "unknowns", json_integer(unknowns));
}

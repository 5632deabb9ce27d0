#include "simulation/stress/stress_report.h"

#include "input/mixtures.h"

static const char *const names[STRESS_KINDS] = {
    [STRESS_STRETCH] = "in_plane_max",   [STRESS_SQUEEZE] = "in_plane_min",
    [STRESS_SWING] = "in_plane_range",   [STRESS_SHEAR] = "interface_shear",
    [STRESS_PULL] = "interface_tension", [STRESS_PRESS] = "interface_pressure",
    [STRESS_TENSION] = "tension",        [STRESS_VON_MISES] = "von_mises",
    [CRACK_RELEASE] = "crack_release",   [CRACK_RATIO] = "crack_ratio",
    [SPALL_RELEASE] = "spall_release",   [SPALL_RATIO] = "spall_ratio"};

static void put_extreme(json_t *part, StressKind kind, const Extreme *extreme) {
    if (isnan(extreme->value)) return;
    double unit = kind < CRACK_RELEASE ? MPA : 1;
    result_put(part, names[kind], (kind == STRESS_SQUEEZE ? -1 : 1) * extreme->value / unit);
    if (kind == CRACK_RATIO || kind == SPALL_RATIO) return; /* it lies with its rate of release */
    for (int axis = 0; axis < 3; axis++) {
        char key[32];
        g_snprintf(key, sizeof key, "%s_%c", names[kind], 'x' + axis);
        result_put(part, key, extreme->at[axis] / MM);
    }
}

static void check_strength(const Case *spec, int region, const Extreme *tension,
                           Warnings *warnings) {
    int weaker = region;
    if (region >= FIRST_LAYER) {
        Mixture mixture = mixture_at(spec, region - FIRST_LAYER, 1);
        double second = spec->solids[mixture.second].cracking_stress;
        if (second == fmin(second, spec->solids[region].cracking_stress)) weaker = mixture.second;
    }
    double strength = spec->solids[weaker].cracking_stress;
    if (tension->value > strength)
        warn_measured(warnings, WARNING_CRACKS, region_name(region).text, tension->value,
                      "the %s is pulled with %.0f MPa at (%.2f, %.2f, %.2f) mm, past the "
                      "cracking_stress of %s, %g MPa",
                      region_name(region).text, tension->value / MPA, tension->at[0] / MM,
                      tension->at[1] / MM, tension->at[2] / MM, spec->materials[weaker].name,
                      strength / MPA);
}

/* Reading 0 is the substrate's. */
static int region_of(int reading) {
    return reading ? FIRST_LAYER + reading - 1 : BODY_INSERT;
}

/* A layer may lie nowhere on the insert. */
static bool exists(const StressResults *results, int reading) {
    return reading == 0 || !isnan(results->readings[reading].mean);
}

/* Of the worst layer. One in the cutting zone counts before a worse one far from it. */
static void check_release(const Case *spec, const StressReading *readings, StressKind ratio,
                          Warnings *warnings) {
    for (int in_cut = 1; in_cut >= 0; in_cut--) {
        int worst = 0;
        double most = 1;
        for (int i = 1; i <= spec->layer_count; i++) {
            double value = (in_cut ? readings[i].in_cut : readings[i].highest)[ratio].value;
            if (value > most) worst = i;
            most = fmax(most, value);
        }
        if (!worst) continue;
        warn_measured(
            warnings, WARNING_CRACKS, names[ratio], most,
            "layer %d, %s, may %s %s: that would release %.2f times the energy that it needs; "
            "a thinner layer releases less",
            worst, spec->makeups[worst - 1].name, ratio == CRACK_RATIO ? "crack" : "spall",
            in_cut ? "in the cutting zone" : "away from the cut", most);
        return;
    }
}

void stress_check(const Case *spec, const StressResults *results, Warnings *warnings) {
    for (int i = 0; i <= spec->layer_count; i++) {
        StressKind kind = i ? STRESS_STRETCH : STRESS_TENSION;
        if (exists(results, i))
            check_strength(spec, region_of(i), &results->readings[i].highest[kind], warnings);
    }
    check_release(spec, results->readings, CRACK_RATIO, warnings);
    check_release(spec, results->readings, SPALL_RATIO, warnings);
}

static bool is_reported(const Case *spec, StressKind kind) {
    return kind != STRESS_SWING || spec->stress.cycles;
}

static void report_worst_layers(const Case *spec, const StressReading *readings, json_t *stress) {
    for (StressKind kind = 0; kind <= SPALL_RATIO; kind++) {
        if (!is_reported(spec, kind)) continue;
        Extreme worst = {.value = NAN};
        for (int i = 1; i <= spec->layer_count; i++)
            extreme_offer(&worst, readings[i].highest[kind].value, readings[i].highest[kind].at);
        if (!isnan(worst.value)) put_extreme(result_branch(stress, "coating"), kind, &worst);
    }
}

static void report_cutting_zone(const Case *spec, const StressReading *readings, json_t *stress) {
    static const StressKind kinds[] = {STRESS_STRETCH, STRESS_SQUEEZE, CRACK_RELEASE,
                                       CRACK_RATIO,    SPALL_RELEASE,  SPALL_RATIO};
    for (const StressKind *kind = kinds; kind < kinds + G_N_ELEMENTS(kinds); kind++) {
        Extreme worst = {.value = NAN};
        for (int i = 1; i <= spec->layer_count; i++) {
            const Extreme *own = &readings[i].in_cut[*kind];
            if (isnan(own->value)) continue;
            put_extreme(result_branch(result_branch(stress, "cutting_zone"),
                                      region_name(region_of(i)).text),
                        *kind, own);
            extreme_offer(&worst, own->value, own->at);
        }
        if (!isnan(worst.value)) put_extreme(result_branch(stress, "cutting_zone"), *kind, &worst);
    }
}

void stress_report(const Case *spec, const StressResults *results, json_t *stress) {
    result_put(stress, "length", spec->stress.length / MM);
    for (int i = 0; i <= spec->layer_count; i++) {
        if (!exists(results, i)) continue;
        json_t *part = result_branch(stress, region_name(region_of(i)).text);
        result_put(part, "in_plane_mean", results->readings[i].mean / MPA);
        for (StressKind kind = 0; kind <= SPALL_RATIO; kind++)
            if (is_reported(spec, kind))
                put_extreme(part, kind, &results->readings[i].highest[kind]);
    }
    report_worst_layers(spec, results->readings, stress);
    report_cutting_zone(spec, results->readings, stress);

    json_t *reaction = result_branch(stress, "reaction");
    result_put(reaction, "seat", results->reaction[2]);
    result_put(reaction, "pocket", hypot(results->reaction[0], results->reaction[1]));
    result_put(reaction, "cutting_force", results->balanced.cutting);
    result_put(reaction, "thrust_force", results->balanced.thrust);
    json_object_set_new(stress, "unknowns", json_integer(results->unknowns));
}

#include "study/uncertainty/model_error.h"

#include <string.h>

/* `./dev bench bands` finds these, and docs/uncertainty.md says how. */
static const ModelError by_laws[QUANTITIES] = {{0.1, 0.05}, {0.1, 0.05}, {0.1, 0.05}},
                        predicted[QUANTITIES] = {{0.1, 0.05}, {0.1, 0.05}, {0.1, 0.05}};

const char *const model_streams[QUANTITIES][2] = {
    {"model: temperature", "model: temperature of this cut"},
    {"model: cutting force", "model: cutting force of this cut"},
    {"model: thrust force", "model: thrust force of this cut"}};

Quantity quantity_of(const char *name) {
    static const char *const temperatures[] = {"zones.*.mean",      "zones.*.max",
                                               "zones.*.min",       "probes.*.temperature",
                                               "time.highest_peak", NULL};
    for (const char *const *pattern = temperatures; *pattern; pattern++)
        if (g_pattern_match_simple(*pattern, name)) return QUANTITY_TEMPERATURE;
    return strcmp(name, "heat.cutting_force") == 0  ? QUANTITY_CUTTING
           : strcmp(name, "heat.thrust_force") == 0 ? QUANTITY_THRUST
                                                    : QUANTITIES;
}

ModelError model_error(const Case *spec, Quantity quantity) {
    const Cut *cut = &spec->cut;
    if (quantity == QUANTITIES || cut->model == HEAT_PRESCRIBED ||
        (quantity == QUANTITY_CUTTING && !isnan(cut->cutting_force)) ||
        (quantity == QUANTITY_THRUST && !isnan(cut->thrust_force)))
        return (ModelError){0, 0};
    return (cut->mechanics == MECHANICS_PREDICTED ? predicted : by_laws)[quantity];
}

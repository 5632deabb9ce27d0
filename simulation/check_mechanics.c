#include "simulation/check_mechanics.h"

#include "simulation/heat/chip_estimate.h"

#define FAR 0.1 /* of a temperature in C, or of a force */

void check_mechanics(const Run *run) {
    const Case *spec = run->spec;
    const CutModel *cut_model = &run->cut_model;
    ChipEstimate chip;
    if (!spec->mechanics_by_default || case_is_predicted(spec) || spec->cut.model != HEAT_COUPLED ||
        spec->work_stands_in || !chip_estimate_anchored(spec, cut_model, &chip))
        return;

    const ToolState *steady = &run->solution->steady;
    double ambient = spec->cooling.ambient;
    const struct {
        const char *name;
        double by_laws, predicted;
    } results[] = {{"peak", tool_state_zone(steady, ZONE_INSERT)->max, ambient + chip.peak_rise},
                   {"contact's mean", tool_state_zone(steady, ZONE_RAKE_CONTACT)->mean,
                    ambient + chip.mean_rise},
                   {"cutting force", cut_model->forces.cutting, chip.forces.cutting},
                   {"thrust", cut_model->forces.thrust, chip.forces.thrust}};
    g_autoptr(GString) changes = g_string_new(NULL);
    double farthest = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++) {
        double change = results[i].predicted / results[i].by_laws - 1;
        farthest = fmax(farthest, fabs(change));
        if (i > 0) g_string_append(changes, i + 1 < G_N_ELEMENTS(results) ? ", " : " and ");
        g_string_append_printf(changes, "the %s by %+.0f%%", results[i].name, 100 * change);
    }
    if (farthest > FAR)
        warn_measured(run->solution->warnings, WARNING_OTHER_MECHANICS, "cut.mechanics", farthest,
                      "this run took the laws; a predicted chip would change %s, roughly; set "
                      "cut.mechanics to choose",
                      changes->str);
}

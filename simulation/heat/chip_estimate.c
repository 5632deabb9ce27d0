#include "simulation/heat/chip_estimate.h"

#include "base/vector.h"
#include "cutting/anchor.h"
#include "simulation/heat/edge_lanes.h"

enum { STRIPS = 8, SEGMENTS = 2 };

/* Resistance times conductivity times the root of the area, about that of a contact on a corner. */
#define CORNER_FACTOR 0.7

double chip_usual_conductance(const Case *spec, const CutModel *cut_model) {
    double conductivity = spec->solids[BODY_INSERT].medium.typical;
    double size = sqrt(cut_model->chip.width * cut_model->chip.contact_length);
    return 1 / (CORNER_FACTOR * size / conductivity + cut_model->layer_resistance[RAKE]);
}

void chip_assume_tool(const Case *spec, const CutModel *cut_model, Prediction *prediction) {
    edge_lanes_follow(spec, &cut_model->engagement, prediction);
    prediction->regime.coolant = cut_model->coolant;
    prediction_assume_tool(prediction, chip_usual_conductance(spec, cut_model));
    for (int i = 0; i < prediction->patch_count; i++)
        prediction->patches[i].surface = cut_model->friction_factor;
}

static bool estimate_chip(const Case *spec, const CutModel *cut_model, bool anchored,
                          ChipEstimate *estimate) {
    if (!spec->work.conductivity || spec->cut.model == HEAT_PRESCRIBED) return false;
    Cut cut = spec->cut;
    cut.edge_radius = cut_edge_radius(&cut);
    Work work = spec->work;
    if (anchored) anchor_carry(&cut, &work.factors);
    Error unused;
    g_autoptr(Prediction) prediction = prediction_create(
        &cut, &work, &cut_model->engagement, spec->cooling.ambient, STRIPS, SEGMENTS, &unused);
    if (!prediction) return false;
    chip_assume_tool(spec, cut_model, prediction);
    if (!anchored) prediction_solve(prediction);
    else if (!anchor_solve(prediction, &cut, &unused)) return false;

    *estimate = (ChipEstimate){.chip = prediction->chip, .forces = prediction->forces};
    double area = prediction->chip.width * prediction->chip.contact_length;
    for (int j = 0; j < prediction->lane_count; j++) {
        const Rubbing *rake = &prediction->lanes[j].rake;
        estimate->mean_rise += rake->mean_rise * prediction->slices[j].edge * rake->length / area;
        estimate->peak_rise =
            fmax(estimate->peak_rise, rubbing_peak(rake, &prediction->regime.rake));
    }
    return isfinite(estimate->mean_rise + estimate->forces.cutting);
}

bool chip_estimate(const Case *spec, const CutModel *cut_model, ChipEstimate *estimate) {
    return estimate_chip(spec, cut_model, false, estimate);
}

bool chip_estimate_anchored(const Case *spec, const CutModel *cut_model, ChipEstimate *estimate) {
    return estimate_chip(spec, cut_model, true, estimate);
}

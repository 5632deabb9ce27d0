#include "simulation/run_result.h"

#include "base/vector.h"
#include "simulation/check_limits.h"
#include "simulation/heat/edge_lanes.h"
#include "simulation/history_report.h"
#include "simulation/wear/life_report.h"

/* Each row is one strip of every lane. */
static void report_profile(const CutModel *cut_model, const GArray *profile, json_t *result) {
    const Chip *chip = &cut_model->chip;
    for (guint i = 0; i < profile->len; i++) {
        const StripReading *strip = &g_array_index(profile, StripReading, i);
        double from = chip->contact_length * cut_model_strip_start(cut_model, (int)i),
               to = chip->contact_length * cut_model_strip_start(cut_model, (int)i + 1);
        g_autoptr(json_t) row = json_object();
        result_put(row, "distance", (from + to) / 2 / MM);
        result_put(row, "width", (to - from) / MM);
        result_put(row, "flux", strip->power / (chip->width * (to - from)));
        result_put(row, "temperature", strip->temperature);
        cut_model_report_strip(cut_model, (int)i, row);
        series_append(result_branch(result, "profile"), i, row);
    }
}

static void report_balance(const ToolState *state, json_t *result) {
    json_t *balance = result_branch(result, "balance");
    result_put(balance, "in", state->heat_in);
    result_put(balance, "out", state->heat_out);
}

static void report_cut_end(const Run *run, json_t *tree) {
    const ToolState *state = &run->solution->hottest;
    result_put(tree, "at", state->time);
    cut_model_report(run->spec, &run->cut_model, &state->partition, result_branch(tree, "heat"));
    temperatures_report(run->spec, &state->temperatures, true, tree);
    report_balance(state, tree);
}

static void report_mesh(const Case *spec, const Solution *solution, json_t *mesh) {
    json_object_set_new(mesh, "unknowns", json_integer(solution->unknowns));
    json_object_set_new(mesh, "cells", json_integer(solution->cells));
    if (isnan(solution->estimated_error)) return;
    result_put(mesh, "refine", spec->geometry.refine);
    result_put(mesh, "estimated_error", solution->estimated_error);
}

void result_put_melting(const Case *spec, double peak, json_t *result) {
    json_t *heat = result_branch(result, "heat");
    result_put(heat, "contact_peak", peak);
    result_put(heat, "melting_point", melting_point_of(spec));
    json_object_set_new(result, "valid", json_boolean(peak <= melting_point_of(spec)));
}

json_t *run_result(const Run *run) {
    const Case *spec = run->spec;
    const Solution *solution = run->solution;
    const Partition *partition = solution ? &solution->last.partition : &run->cut_model.partition;
    json_t *result = json_pack("{si}", "format", RESULT_FORMAT);
    if (spec->title) result_put_text(result, "title", spec->title);
    cut_model_report(spec, &run->cut_model, partition, result_branch(result, "heat"));
    edge_lanes_report(spec, &run->cut_model, result);
    process_results_report(&run->process, result);
    if (!solution) return result;

    temperatures_report(spec, &solution->last.temperatures, true, result);
    temperatures_report_errors(spec, &solution->hottest.temperatures, result);
    report_profile(&run->cut_model, solution->profile, result);
    report_balance(&solution->last, result);
    report_mesh(spec, solution, result_branch(result, "mesh"));
    double peak = fmax(solution_peak(solution, ZONE_RAKE_CONTACT),
                       solution_peak(solution, ZONE_FLANK_CONTACT));
    result_put_melting(spec, peak, result);

    if (solution->wear) wear_report(spec, solution->wear, result_branch(result, "wear"));
    if (solution->life) life_report(solution->life, &solution->wear->crater, result);
    if (solution->history) history_report(spec, solution, result);
    if (solution->history && spec->time.out_of_cut > 0)
        report_cut_end(run, result_branch(result, "time.cut_end"));
    if (solution->stress.readings)
        stress_report(spec, &solution->stress, result_branch(result, "stress"));
    return result;
}

#include "simulation/readout.h"
#include "base/events.h"
#include "base/vector.h"
#include "simulation/check_limits.h"
#include "simulation/heat/heat_model.h"

Temperatures run_read_field(const Run *run, const double *rise) {
    double ambient = run->spec->cooling.ambient;
    int count = 0, worn = run->spec->cut.flank_wear > 0;
    const Patch *patches = contacts_covers(&run->contacts, &count);
    Cover covers[2] = {{patches, count - worn}, {patches + count - worn, worn}};
    Temperatures found = {zones_read(run->cached->zones, covers, rise, ambient),
                          g_array_new(FALSE, FALSE, sizeof(ProbeReading))};

    for (const Gauge *gauge = run->gauges; gauge < run->gauges + run->gauge_count; gauge++) {
        ProbeReading probe = {ambient + gauge_read(gauge, rise),
                              {gauge->place[0], gauge->place[1], gauge->place[2]}};
        g_array_append_val(found.probes, probe);
    }
    return found;
}

static double start_of(const CutModel *cut_model, int strip) {
    return cut_model->prediction ? cut_model->prediction->regime.rake.start[strip]
                                 : strip_start(strip, cut_model->strips);
}

/* Each row is one strip of every lane. */
static void report_profile(Run *run) {
    const Contacts *contacts = &run->contacts;
    const CutModel *cut_model = &run->cut_model;
    const Chip *chip = &cut_model->chip;
    int strips = cut_model->strips;
    json_object_del(run->result, "profile");
    for (int i = 0; strips > 1 && i < strips; i++) {
        double from = chip->contact_length * start_of(cut_model, i),
               to = chip->contact_length * start_of(cut_model, i + 1), power = 0, area = 0, sum = 0;
        for (int patch = i; patch < strips * cut_model->lanes; patch += strips) {
            power += contacts->power[patch];
            area += contacts->patches[patch].area;
            sum += contacts->patches[patch].area *
                   patch_mean(&contacts->patches[patch], run->cached->system->coated, run->rise);
        }
        g_autoptr(json_t) row = json_object();
        result_put(row, "distance", (from + to) / 2 / MM);
        result_put(row, "width", (to - from) / MM);
        result_put(row, "flux", power / (chip->width * (to - from)));
        result_put(row, "temperature",
                   area > 0 ? run->cached->system->physics->ambient + sum / area : NAN);
        if (cut_model->heat_model->describe_strip)
            cut_model->heat_model->describe_strip(cut_model, i, row);
        series_append(result_branch(run->result, "profile"), (size_t)i, row);
    }
}

static void report_heat(Run *run) {
    const Contacts *contacts = &run->contacts;
    CutModel *cut_model = &run->cut_model;
    double ambient = run->cached->system->physics->ambient;
    int on_rake = cut_model->strips * cut_model->lanes;
    Partition found = {
        .rise = {temperatures_zone(&run->temperatures, ZONE_RAKE_CONTACT)->mean - ambient,
                 contacts->count > on_rake
                     ? temperatures_zone(&run->temperatures, ZONE_FLANK_CONTACT)->mean - ambient
                     : 0}};
    for (int i = 0; i < contacts->count; i++)
        found.power[i < on_rake ? RAKE : FLANK] += contacts->power[i];
    if (cut_model->heat_model->conclude) cut_model->heat_model->conclude(cut_model, &found);
    cut_model_report(run->spec, cut_model, run->result);
    /* The solve has moved a predicted chip's forces a little. */
    if (cut_model->prediction) {
        run->process = process_results_find(run->spec, cut_model, NULL);
        process_results_take_life(run->spec, cut_model, run->wear_life, &run->process);
        process_results_report(&run->process, run->result);
    }
    report_profile(run);
}

void run_report(Run *run, double heat_in, double heat_out, const double *peaks) {
    LOG_EVENT(EVENT_READ);
    const Coated *coated = run->cached->system->coated;
    temperatures_clear(&run->temperatures);
    run->temperatures = run_read_field(run, run->rise);
    run->unknowns = coated->unknown_count;
    temperatures_report(run->spec, &run->temperatures, true, run->result);
    report_heat(run);
    json_t *balance = result_branch(run->result, "balance");
    result_put(balance, "in", heat_in);
    result_put(balance, "out", heat_out);
    json_object_set_new(result_branch(run->result, "mesh"), "unknowns",
                        json_integer(coated->unknown_count));
    json_object_set_new(result_branch(run->result, "mesh"), "cells",
                        json_integer(coated->cell_count));
    check_limits(run, peaks);
}

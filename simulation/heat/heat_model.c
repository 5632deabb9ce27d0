#include "simulation/heat/heat_model.h"

#include "base/vector.h"

void heat_report_powers(const CutModel *cut_model, const Partition *partition, json_t *heat) {
    const Sources *sources = &cut_model->sources;
    result_put(heat, "rake_friction", sources->rake_friction);
    result_put(heat, "shear_power", sources->shear);
    result_put(heat, "flank_friction", sources->flank_friction);
    result_put(heat, "shear_rise", sources->shear_rise);
    const double *drawn = partition->power;
    double whole = sources->shear + sources->rake_friction + sources->flank_friction;
    double chip = (sources->shear_to_chip + sources->rake_friction - drawn[RAKE]) / whole,
           tool = (drawn[RAKE] + drawn[FLANK]) / whole;
    result_put(heat, "chip_share", chip);
    result_put(heat, "work_share", 1 - chip - tool);
    result_put(heat, "tool_share", tool);
}

void heat_report_sources(const Case *spec, const CutModel *cut_model, const Partition *partition,
                         json_t *heat) {
    (void)spec;
    const Sources *sources = &cut_model->sources;
    heat_report_powers(cut_model, partition, heat);
    result_put(heat, "rake_free_rise", sources->free_rise[RAKE]);
    result_put(heat, "flank_free_rise", sources->free_rise[FLANK]);
    result_put(heat, "rake_impedance", sources->impedance[RAKE]);
    result_put(heat, "flank_impedance", sources->impedance[FLANK]);
}

bool heat_load_partition(const ContactSite *site, LaidContacts *contacts, Error *error) {
    if (!loads_lay_strips(site, false, contacts, error)) return false;
    const CutModel *cut_model = site->cut_model;
    contacts->all.power[0] = cut_model->partition.power[RAKE];
    if (contacts->land.count)
        contacts->all.power[contacts->first_on_land] = cut_model->partition.power[FLANK];
    return true;
}

Wedge heat_wedge_of(const Case *spec, const CutModel *cut_model) {
    return (Wedge){G_PI / 2 - spec->geometry.clearance,
                   spec->solids[BODY_INSERT].medium.typical,
                   {cut_model->layer_resistance[RAKE], cut_model->layer_resistance[FLANK]}};
}

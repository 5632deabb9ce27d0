/* Heat by the source's worksheet, errors included. */
#include "cutting/worksheet.h"
#include "simulation/heat/exposure.h"
#include "simulation/heat/heat_model.h"

static bool analyse(const Case *spec, CutModel *cut_model, Warnings *warnings, Error *error) {
    const Cut *cut = &spec->cut;
    if (!worksheet_chip(cut, &cut_model->engagement, &cut_model->chip, error)) return false;
    g_array_unref(exposure_find(spec, cut_model, warnings));
    if (!worksheet_sources(cut, &cut_model->chip, &cut_model->forces, &cut_model->sources, warnings,
                           error))
        return false;
    warn(warnings, WARNING_OUTSIDE_MODEL, "heat.model",
         "the model \"published\" repeats the source's worksheet with its errors; "
         "its fluxes are about ten times too large for a real insert");
    cut_model->partition = worksheet_partition(cut, &cut_model->chip, &cut_model->sources,
                                               heat_wedge_of(spec, cut_model));
    return true;
}

const HeatModel heat_published = {.analyse = analyse,
                                  .load = heat_load_partition,
                                  .has_own_partition = true,
                                  .report = heat_report_sources};

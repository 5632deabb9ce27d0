/* The one interface of the heat models. The other files of this folder have them. */
#pragma once

#include "simulation/heat/loads.h"

struct HeatModel {
    /* Fills in all of the cut model but its engagement, without a mesh. Fails as bad input. */
    bool (*analyse)(const Case *spec, CutModel *cut_model, Warnings *warnings, Error *error);
    /* Lays the contacts on the tool, with their heat. Fails as bad input. */
    bool (*load)(const ContactSite *site, LaidContacts *contacts, Error *error);
    bool has_own_partition; /* it shares the heat without a solve */

    /* The rest may be NULL. Each serves the function of cut_model.h that has its name. */
    double (*reach)(const CutModel *cut_model, double across);
    double (*strip_start)(const CutModel *cut_model, int strip);
    Traction (*traction)(const CutModel *cut_model, double across, double share);
    double (*factor)(const Case *spec, const CutModel *cut_model, Measured kind);
    void (*follow_solve)(CutModel *cut_model);
    void (*report)(const Case *spec, const CutModel *cut_model, const Partition *partition,
                   json_t *heat);
    void (*report_strip)(const CutModel *cut_model, int strip, json_t *row);
};

extern const HeatModel heat_coupled, heat_wedge, heat_published, heat_prescribed, heat_predicted;

/* Parts that several models share. */
void heat_report_powers(const CutModel *cut_model, const Partition *partition, json_t *heat);
void heat_report_sources(const Case *spec, const CutModel *cut_model, const Partition *partition,
                         json_t *heat);
bool heat_load_partition(const ContactSite *site, LaidContacts *contacts, Error *error);
Wedge heat_wedge_of(const Case *spec, const CutModel *cut_model);

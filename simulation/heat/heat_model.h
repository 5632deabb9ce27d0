/* The one interface of the heat models. The other files of this folder have them. */
#pragma once

#include "simulation/heat/loads.h"

struct HeatModel {
    /* Fills in all of the cut model but its engagement, without a mesh. Fails as bad input. */
    bool (*analyse)(const Case *spec, CutModel *cut_model, Warnings *warnings, Error *error);
    /* Lays the contacts on the tool, with their heat. Fails as bad input. */
    bool (*load)(const ContactSite *site, Contacts *contacts, Error *error);
    /* Takes what a solve found at the two contacts. NULL if the model needs no solve. */
    void (*conclude)(CutModel *cut_model, const Partition *found);
    /* Adds the model's own names to `heat`. May be NULL. */
    void (*report)(const Case *spec, const CutModel *cut_model, json_t *heat);
    /* Adds its own columns to a strip's row of `profile`. May be NULL. */
    void (*describe_strip)(const CutModel *cut_model, int strip, json_t *row);
};

extern const HeatModel heat_coupled, heat_wedge, heat_published, heat_prescribed, heat_predicted;

/* Parts that several models share. */
void heat_take_partition(CutModel *cut_model, const Partition *found);
void heat_report_powers(const CutModel *cut_model, json_t *heat);
void heat_report_sources(const Case *spec, const CutModel *cut_model, json_t *heat);
bool heat_load_partition(const ContactSite *site, Contacts *contacts, Error *error);
Wedge heat_wedge_of(const Case *spec, const CutModel *cut_model);

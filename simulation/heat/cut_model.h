/* All that is known of a run before there is a mesh. */
#pragma once

#include "cutting/traction.h"
#include "cutting/wedge.h"
#include "input/case.h"
#include "postproc/result.h"

typedef struct HeatModel HeatModel;

typedef struct {
    const HeatModel *heat_model;
    int strips, lanes; /* the rake contact's patches: along the chip's flow, and along the edge */
    Engagement engagement;
    Chip chip;
    Forces forces;              /* NAN with `prescribed`, unless a cutting force was measured */
    Sources sources;            /* not with `prescribed` */
    Partition partition;        /* as far as it is known without a solve; the rest is NAN */
    const Material *outermost;  /* the coating over most of the rake contact; NULL if bare */
    double on_face;             /* the share of the rake contact that has a face under it */
    double layer_resistance[2]; /* m2 K/W, the mean under each contact */
    double friction_factor;     /* the mean under the rake contact; the laws do not use it */
    CoolantOnChip coolant;      /* that lies where the chip leaves */
    double thrust_angle;        /* rad, from the passive force toward the feed force */
    double edge_radius;         /* m, of the hone that bears a part of the forces; else 0 */
    Prediction *prediction;     /* for the files of this folder alone */
} CutModel;

bool cut_model_find(const Case *spec, CutModel *cut_model, Warnings *warnings, Error *error);

void cut_model_clear(CutModel *cut_model);

/* The length (m) of the rake contact along the chip's flow, at a place across the chord. */
double cut_model_reach(const CutModel *cut_model, double across);

/* Where the chip leaves the middle of the edge, in plan. */
void cut_model_contact_end(const Case *spec, const CutModel *cut_model, double point[2]);

/* Where a strip of the rake contact begins, as a share of the contact's length. */
double cut_model_strip_start(const CutModel *cut_model, int strip);

/* What the chip does to the rake face. `across` (m) counts from the tip, and `share` runs from 0 at
 * the edge to 1 where the chip leaves. */
Traction cut_model_traction(const Case *spec, const CutModel *cut_model, double across,
                            double share);

/* The mean rise (K) of the contact RAKE or FLANK at such a place. Only a predicted chip has it. */
double cut_model_mean_rise(const CutModel *cut_model, double across, int contact);

/* The rake angle (rad), which a prescribed flux may lack; it is then 0. */
double cut_rake_angle(const Cut *cut);

/* The forces on the rake contact alone. Forces that no model has divided are all there. */
ForcePair cut_model_chip_forces(const CutModel *cut_model);

/* The factor with which the model has met a measurement, as its carried key would give it. NAN if
 * the model takes measurements as they are. */
double cut_model_factor(const Case *spec, const CutModel *cut_model, Measured kind);

/* Takes over what a steady solve has changed in the chip. */
void cut_model_follow_solve(CutModel *cut_model);

/* The partition of heat that holds, given the one that a solve has found. */
Partition cut_model_partition(const CutModel *cut_model, Partition found);

/* In C, the mean over both contacts. */
double cut_model_temperature(const Case *spec, const CutModel *cut_model,
                             const Partition *partition);

/* Fills a result's `heat`. What is NAN is left out. */
void cut_model_report(const Case *spec, const CutModel *cut_model, const Partition *partition,
                      json_t *heat);

/* Only the thrust force and its two parts. */
void cut_model_report_thrust(const CutModel *cut_model, json_t *heat);

/* Adds the model's own columns to a strip's row of `profile`. */
void cut_model_report_strip(const CutModel *cut_model, int strip, json_t *row);

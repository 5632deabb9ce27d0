/* All that is known of a run before there is a mesh. */
#pragma once

#include "cutting/prediction.h"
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
    Partition partition;        /* with `coupled` and `prescribed`, the solve completes it */
    const Material *outermost;  /* the coating over most of the rake contact; NULL if bare */
    double on_face;             /* the share of the rake contact that has a face under it */
    double layer_resistance[2]; /* m2 K/W, the mean under each contact */
    double friction_factor;     /* for a predicted chip, the mean under the rake contact */
    Prediction *prediction;     /* NULL unless the chip is predicted */
} CutModel;

bool cut_model_find(const Case *spec, CutModel *cut_model, Warnings *warnings, Error *error);

void cut_model_clear(CutModel *cut_model);

/* The length (m) of the rake contact along the chip's flow, at a place across the chord. */
double cut_model_reach(const CutModel *cut_model, double across);

/* Where the chip leaves the middle of the edge, in plan. */
void cut_model_contact_end(const Case *spec, const CutModel *cut_model, double point[2]);

/* In C, the mean over both contacts. */
double cut_model_temperature(const Case *spec, const CutModel *cut_model);

/* Adds `heat` to a result. What is NAN is left out. */
void cut_model_report(const Case *spec, const CutModel *cut_model, json_t *result);

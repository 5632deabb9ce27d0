/* A case as the edge that wears and the rates at which it does, with the factors that are in doubt.
 */
#pragma once

#include "cutting/edge_life.h"
#include "input/wear_model.h"
#include "simulation/heat/cut_model.h"

/* A factor on a figure of the library. */
typedef struct {
    char *name;           /* as wear.factors has it */
    double logarithm;     /* 0 unless tests have set it */
    double deviation;     /* of that logarithm, before any test; 0 for a figure that is given */
    bool tested;          /* wear.factors has it, */
    const Value *follows; /* and this is what doubt is left; may be NULL */
} LifeFactor;

typedef struct {
    WearEdge edge;
    GHashTable *stacks; /* that the edge points into */
    int material_count, steps;
    WearMaterial *materials;        /* for each material, with no factor */
    int (*resistances)[WEAR_KINDS]; /* for each material, the indices of its factors */
    GArray *factors;                /* of LifeFactor; the COMMON_FACTORS come first */
} LifeModel;

/* The cut model gives the contact's size. It borrows from the case's document. */
LifeModel *life_model_create(const Case *spec, const CutModel *cut_model);
void life_model_destroy(LifeModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LifeModel, life_model_destroy)

static inline LifeFactor *life_factor(const LifeModel *model, guint index) {
    return &g_array_index(model->factors, LifeFactor, index);
}

/* Those of the model's factors, as an array for the caller to change and to free. */
double *life_model_logarithms(const LifeModel *model);

/* With these logarithms of its factors. The caller clears the rates. */
WearRates life_model_rates(const LifeModel *model, const double *logarithms);

/* To the limits of wear, or to the longest life. It borrows all three. */
LifeCourse life_model_course(const LifeModel *model, const WearRates *rates, const GArray *loads);

/* The time (s) at which that course ends, with these logarithms. */
double life_model_time(const LifeModel *model, const double *logarithms, const GArray *loads);

/* The mean height (m) that running-in leaves, with no factor. */
double life_model_running_in(const LifeModel *model);

/* A place (m) of the edge's rake face, or of its flank at this height below the edge. */
void life_model_rake_point(const LifeModel *model, int column, int row, double point[3]);
void life_model_flank_point(const LifeModel *model, int column, double below, double point[3]);

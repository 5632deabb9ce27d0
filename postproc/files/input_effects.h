/* How far each uncertain input could move one run's results. Two runs share an input of one name,
 * so these say whether a difference between the runs is sure. */
#pragma once

#include "postproc/result.h"

typedef enum {
    RESPONSE_SURFACE,   /* the rise of the surface's peak */
    RESPONSE_SUBSTRATE, /* that of the substrate's peak */
    RESPONSE_CUTTING,
    RESPONSE_THRUST,
    RESPONSES
} RunResponse;

typedef struct {
    GQuark input;
    float share[2][RESPONSES]; /* of each response, at the two ends of the input's 90% range */
    float life[2];             /* there, the shift in the logarithm of an evolving edge's life */
    bool only_if_shared;       /* it counts only between two runs that both have it */
} InputEffect;

typedef struct {
    double ambient;     /* C */
    double life_slope;  /* the logarithm of a life falls by this for each share of rise */
    double speed_slope; /* and so does that of the speed at which a limit on heat is reached */
    bool evolves;       /* its edge does, and then `life_slope` is not used */
    GArray *inputs;     /* of InputEffect */
} InputEffects;

/* With no inputs yet. */
InputEffects *input_effects_create(double ambient);
void input_effects_destroy(InputEffects *effects);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(InputEffects, input_effects_destroy)

/* NULL if there is none, or if `effects` is NULL. */
const InputEffect *input_effects_find(const InputEffects *effects, GQuark input);

/* That of this input; it is added, as zero, if there is none. Valid until the next is added. */
InputEffect *input_effects_of(InputEffects *effects, const char *input);

/* For two evolving edges: how far, within its 90% band, the logarithm of the first's life over the
 * second's could fall. Names the input that counts most in `largest`, unless that is NULL. */
double input_effects_life_spread(const InputEffects *first, const InputEffects *second,
                                 const char **largest);

/* As a study's row carries them. */
json_t *input_effects_store(const InputEffects *effects);
InputEffects *input_effects_load(const json_t *stored);

/* All that a report draws of one run's field and search. It outlives the field. */
#pragma once

#include "postproc/draw/design.h"
#include "postproc/draw/scene.h"

typedef struct {
    char *key;
    double low, high; /* in the key's unit */
} LimitsAxis;

typedef struct {
    char *name;     /* as in "zones.insert.max <= 800" */
    double *excess; /* at each point, by rows; the limit holds where it is not positive */
} MappedLimit;

/* Where the limits of a search hold, on a square grid over two of its variables. */
typedef struct {
    int side; /* points along each axis */
    LimitsAxis axes[2];
    int limit_count;
    MappedLimit *limits;
    bool interpolated; /* between the search's trials, rather than evaluated at each point */
} LimitsMap;

/* With room for each excess, and no texts yet. It is shared by counting references. */
LimitsMap *limits_map_create(int side, int limit_count);
LimitsMap *limits_map_ref(LimitsMap *map);
void limits_map_unref(LimitsMap *map);

typedef enum {
    MAP_RAKE,           /* C */
    MAP_FLANK,          /* C */
    MAP_SECTION,        /* C, along the chip's flow */
    MAP_LAYER_STRESS,   /* MPa, in the outermost layer's plane */
    MAP_SECTION_STRESS, /* MPa, the substrate's largest principal stress */
    MAP_STRESS_RANGE,   /* MPa, over a cycle */
    MAP_WEAR,           /* % of the highest rate */
    MAP_RAKE_COATING,   /* um */
    MAP_FLANK_COATING,  /* um */
    MAP_KINDS
} MapKind;

/* It owns its parts. A part that was not taken is NULL, or NAN. */
typedef struct {
    double time; /* s: the moment shown of a run in time */
    double peak; /* C: the insert's, at that moment */
    Map *maps[MAP_KINDS];
    bool stress_in_cut; /* the stresses are those as a cut ends, not those at the end of the run */
    SliceProfiles *profiles;
    LayerStack *stack;
    EdgeSection *edge;
    Scene *tool, *corner;
    double seat_loss, clamp_loss; /* W */
    LimitsMap *limits;
    bool first_of_variant; /* in a study, this run stands for its variant */
} Pictures;

/* With no parts. */
Pictures *pictures_create(void);
void pictures_destroy(Pictures *pictures);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pictures, pictures_destroy)

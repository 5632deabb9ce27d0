/* The temperatures under a line on the rake face, through every layer and into the substrate.
 * What comes out is in the units of its figures' axes. */
#pragma once

#include "postproc/fields/grid.h"

typedef struct {
    double edge[2], inward[2]; /* m: where it starts, and its direction */
    double length;             /* m */
    double hot;                /* m along it, where the layers are followed down */
    double contact_end;        /* m along it, where the chip leaves */
} SliceLine;

typedef struct {
    double place;       /* mm along the line, or um below the surface */
    double temperature; /* C */
} SlicePoint;

typedef struct {
    char *material;
    GArray *points; /* of SlicePoint, downward */
} LayerProfile;

typedef struct {
    GArray *surface; /* of SlicePoint, along the line */
    GArray *beneath; /* the same on the substrate; empty for a bare tool */
    GArray *layers;  /* of LayerProfile: at the hot place, from the surface down */
} SliceProfiles;

typedef struct {
    char *material;
    double *top; /* um over the substrate, at each column */
} StackLayer;

/* A section along the line, on an even grid. */
typedef struct {
    int columns, rows;
    float *values;              /* C, by rows from the bottom; NAN where there is no face */
    double length, contact_end; /* mm along the line */
    double bottom, top;         /* um over the substrate, of the first and the last row */
    GArray *layers;             /* of StackLayer, from the substrate up; at least that one */
} LayerStack;

/* Sets `*profiles`, and `*stack` unless `stack` is NULL, to new ones. */
void slice_sample(const Field *field, const SliceLine *line, SliceProfiles **profiles,
                  LayerStack **stack);

/* With empty arrays. */
SliceProfiles *slice_profiles_create(void);
void slice_profiles_destroy(SliceProfiles *profiles);

/* Adds a layer below the others, and returns its points to be filled. */
GArray *slice_profiles_add_layer(SliceProfiles *profiles, const char *material);

/* Takes `values`. It has no layers yet. */
LayerStack *layer_stack_create(int columns, int rows, float *values);
void layer_stack_destroy(LayerStack *stack);

/* Adds a layer above the others, and returns its `top`, all 0, to be filled. */
double *layer_stack_add_layer(LayerStack *stack, const char *material);

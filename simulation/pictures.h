/* What the report draws of a solved run. A run in time is shown in the cut, at its hottest. */
#pragma once

#include "postproc/draw/pictures.h"
#include "simulation/run.h"

/* Each adds to those before it. */
typedef enum {
    PICTURES_NONE,     /* of the field */
    PICTURES_RAKE,     /* the rake face's map */
    PICTURES_COMPARED, /* the profiles, and the maps of stress and wear */
    PICTURES_FEATURED, /* the design, the shaded views, the magnified section and the ways out for
                          the heat */
    PICTURES_ALL       /* the maps of the flank and of a section */
} PictureSet;

/* New pictures, from a run that has its fields. */
Pictures *pictures_take(const Run *run, PictureSet set);

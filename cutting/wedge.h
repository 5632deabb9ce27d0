/* The partition of heat with the tool taken as an infinite wedge, in closed form. */
#pragma once

#include "cutting/sources.h"

typedef struct {
    double angle;        /* rad, between rake and flank */
    double conductivity; /* W/(m K) */
    double coating[2];   /* m2 K/W, of the layers under each contact */
} Wedge;

typedef struct {
    double power[2]; /* W, into the tool */
    double rise[2];  /* K, the mean of each contact */
} Partition;

Partition wedge_partition(const Cut *cut, const Chip *chip, const Sources *sources,
                          const Wedge *wedge);

/* The mean of both contacts' rises, weighted by their lengths. */
double cutting_rise(const Cut *cut, const Chip *chip, const Partition *partition);

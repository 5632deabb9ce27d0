/* The warnings of a study's rows, each told once: by its worst run, with how many have it. */
#pragma once

#include "postproc/files/flat_row.h"

typedef struct Tally Tally;

Tally *tally_create(void);
void tally_destroy(Tally *tally);
void tally_add(Tally *tally, const FlatRow *row);

/* `runs` is the size of the study. */
void tally_tell(const Tally *tally, int runs, Warnings *warnings);

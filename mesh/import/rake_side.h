/* Finds which way an insert's rake face looks. */
#pragma once

#include "mesh/import/piece.h"

typedef struct {
    double direction[3]; /* square to the seat, out of the rake face */
    double tilt;         /* rad, from the given direction, or from the file's z */
    const char *reason;  /* for this side and not the other; NULL if the case or the file says so */
    bool doubtful;       /* the case gives a side, but the shape points to another */
    double likelier[3];  /* which is this */
} RakeSide;

/* `others` is all else in the file that may carry the insert. Fails as bad input. */
bool rake_side_find(const Piece *insert, const Piece *others, const Placement *placement,
                    RakeSide *side, Error *error);

/* One run's claim on a result folder that runs on other hosts may want too.
 *
 * A lock refuses a second run at its start, but on some shared disks locks fail, or hold on one
 * host only. So each run also stages its files under a name of its own, and may move them into
 * place only after it has taken the folder's turn. The turn is the one directory in
 * `.insert-fem-turn`, and is taken by renaming it. That is atomic on NFS and Lustre too, so of the
 * runs that began under one name, only one succeeds. It needs no clock, and a killed run leaves
 * nothing to wait for. */
#pragma once

#include "base/error.h"

typedef struct {
    char *folder;
    char *staging; /* this run's own directory; NULL until it exists */
    char *turn;    /* its name as this run began; NULL if there was none */
    int locks[2];  /* descriptors, or -1 */
    bool made;     /* the folder is new */
} Claim;

/* Makes the folder if needed. Call `claim_clear` even if this fails. */
bool claim_open(Claim *claim, const char *folder, Error *error);

/* Removes the staging directory, and the folder if it is new and has no result. */
void claim_clear(Claim *claim);

typedef enum { TURN_TAKEN, TURN_LOST, TURN_FAILED /* see errno */ } Turn;

/* Once it is taken, `staging` has a new path, inside the turn. Should a later run take the turn
 * while this one stalls, that path ends, and with it every rename to or from there. */
Turn claim_take_turn(Claim *claim);

/* What the steps of `roles_find` share. */
#pragma once

#include "base/vector.h"
#include "mesh/import/piece.h"

/* Besides the Bodies, while roles are being found. */
enum { UNKNOWN = BODY_NONE + 1, FASTENER };

typedef struct {
    const Piece *pieces;
    int count;
    const Placement *placement;
    bool is_mesh;
    Slab slabs[MAX_PIECES];
    uint8_t *role;
} Casting;

static inline int count_of(const Casting *casting, int role) {
    int count = 0;
    for (int i = 0; i < casting->count; i++) count += casting->role[i] == role;
    return count;
}

static inline bool is_thin(const Slab *slab) {
    return slab->thickness < 0.12 * slab->width;
}

/* No insert is larger than this. */
static inline bool is_like_insert(const Slab *slab) {
    return slab_is_plate(slab) && !is_thin(slab) && slab->thickness < 13 * MM &&
           slab->length < 90 * MM;
}

/* Gives every piece the role in its name, or UNKNOWN. */
void cast_by_names(Casting *casting);

/* Whether a flat face of one piece lies against either side of a plate. */
bool casting_carries(const Casting *casting, int index, int plate);

/* The place of the UNKNOWN piece that is most like the insert. */
int casting_choose_insert(const Casting *casting);

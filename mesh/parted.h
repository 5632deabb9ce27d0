/* The coated insert alone, with unknowns that can carry a displacement.
 *
 * Beside a step in the coating, one temperature stands at two heights. Two such points must be free
 * to move apart, or an even expansion would strain them, so here each has its own unknown.
 *
 * The layers are parted along sharp edges too, and stand square on each face. A mitre would shear
 * the whole cell beside it, where a real layer is sheared only within its own thickness. */
#pragma once

#include "mesh/coated.h"

typedef struct {
    Mesh mesh; /* with the insert's cells and joints; its nodes and facets are the whole tool's */
    Coated coated; /* a node of another body has an empty column */
    int *unknown_in_whole, *cell_in_whole;
} Parted;

/* It borrows the mesh of `whole`. */
Parted *parted_create(const Coated *whole);
void parted_destroy(Parted *parted);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Parted, parted_destroy)

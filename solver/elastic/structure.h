/* The coated insert as an elastic body: its matrix and solver, which serve every load. All
 * functions here are collective. */
#pragma once

#include "mesh/parted.h"
#include "solver/elastic/hooke.h"
#include "solver/elastic/supports.h"
#include "solver/linear.h"

typedef struct {
    Parted *parted;
    Supports supports;
    Rows rows;
    Mat stiffness;
    Linear linear;
} Structure;

/* Takes `parted`, even on failure. Of `media`, only moduli and Poisson's ratios count. */
Structure *structure_create(MPI_Comm comm, Parted *parted, const Elastic *media, Usage usage,
                            Error *error);
void structure_destroy(Structure *structure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Structure, structure_destroy)

/* Replaces a load by its displacement, and gives the force (N) of the supports on the insert. */
bool structure_solve(Structure *structure, double *field, double reaction[3], Error *error);

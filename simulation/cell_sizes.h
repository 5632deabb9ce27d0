/* The cell sizes that a set of runs needs, so that one mesh serves them all. */
#pragma once

#include "mesh/sizing.h"
#include "simulation/heat/cut_model.h"
#include "simulation/wanted.h"
#include "solver/linear.h"

typedef struct {
    Sizing *sizing;
    Usage usage;
    Wanted wanted; /* what those runs will be solved for; at first, all */
    /* If not NULL, `sizing` only lists, in order, each seed that this one does not cover. */
    const Sizing *settled;
} CellSizes;

CellSizes cell_sizes_create(void);
void cell_sizes_clear(CellSizes *sizes);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CellSizes, cell_sizes_clear)

void cell_sizes_add(CellSizes *sizes, const Case *spec, const CutModel *cut_model);

/* For the solves along a life. The sizes take few values, so that similar cuts share a mesh. */
void cell_sizes_add_life(CellSizes *sizes, const Case *spec, const Engagement *engagement,
                         double contact_length);

/* Adds the seeds of such a list. */
void cell_sizes_add_listed(CellSizes *sizes, const Sizing *listed);

/* The solves that one run makes. */
double expected_solves(const Case *spec, const CutModel *cut_model, Wanted wanted);

/* All that one case asks: its operation, the search around that, and the error bars of the answer.
 */
#pragma once

#include "simulation/pictures.h"
#include "study/optimize/optimize.h"
#include "study/uncertainty/error_bars.h"

typedef struct {
    bool ok;
    Error error;        /* unless ok; with file and line */
    Operation stated;   /* as the case has it. With a search, this one is never solved */
    Value *searched;    /* with [optimize]: the document before anything was derived from it */
    Optimum *optimum;   /* once it is solved, */
    ErrorBars *bars;    /* and if the case asks for them */
    Warnings *warnings; /* from finding the bars */
} Analysis;

/* Takes the document, and makes all checks that need no mesh. Never NULL: see `ok`. */
Analysis *analysis_create(Value *document, Imports *imports);
Analysis *analysis_failed(const Error *error);
void analysis_destroy(Analysis *analysis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Analysis, analysis_destroy)

/* Returns `analysis->ok`, and copies the error if that is false. */
bool analysis_succeeded(const Analysis *analysis, Error *error);

/* Whether one steady cut is all that it asks, so that it can share a block. */
bool analysis_is_plain(const Analysis *analysis);

/* Adds the cells that it will need, and returns about how many solves it makes. */
double analysis_add_sizes(const Analysis *analysis, Imports *imports, CellSizes *sizes);

/* Solves each that is ok, and leaves the verdict there. Several must all be plain and share one
 * tool, and be at most RUN_BLOCK. Collective. */
void analysis_solve(SystemCache *cache, const CellSizes *sizes, Wanted wanted, Analysis **analyses,
                    int count);

/* The cut that results and pictures show: that of the optimum, at its hottest station. */
Run *analysis_shown(const Analysis *analysis);

/* Each is new. The result needs one that is ok and has no warnings in it, and pictures need one
 * that is solved. */
json_t *analysis_result(const Analysis *analysis);
Warnings *analysis_warnings(const Analysis *analysis);
Pictures *analysis_pictures(const Analysis *analysis, PictureSet set);

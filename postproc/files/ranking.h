/* Which of a study's runs is best by one result, and which cannot be told from it. */
#pragma once

#include "postproc/files/overview.h"

/* Whether more of a result is better, as with a life. */
bool ranking_prefers_highest(const char *name);

/* Whether it is a tool life, in minutes or as a ratio. */
bool ranking_is_life(Criterion criterion);

/* For a measure of the overview, which must have a name. */
Criterion ranking_criterion(const Overview *overview, int measure);

/* Each variant has the same settings, in the same order. */
int ranking_setting_count(const Overview *overview);

/* The RowSummaries of the runs that may win, in the order of the runs. */
GArray *ranking_contenders(const Overview *overview);

/* Negative if `first` is better. Runs that cut less of a contour, or lack the result, come last. */
int ranking_compare(Criterion criterion, const RowSummary *first, const RowSummary *second);

/* A copy of some RowSummaries, in that order. */
GArray *ranking_sort(Criterion criterion, const GArray *summaries);

/* Why a difference is not sure. */
typedef struct {
    bool tie;
    bool by_mesh;      /* the mesh is most of the cause */
    const char *input; /* otherwise, the one that could undo most of it; may be NULL */
} Doubt;

Doubt ranking_doubt(Criterion criterion, const RowSummary *better, const RowSummary *worse);

/* False for a stress or a flow of heat, which estimates can move in ways that no run carries. */
bool ranking_knows_doubts(Criterion criterion);

/* The best of some RowSummaries and those that tie with it, the best first. It is empty if none has
 * the result. */
GArray *ranking_leaders(Criterion criterion, const GArray *contenders);

/* Adds `ranking` to the summary of a study that has variants and no sweep. */
void ranking_report(const Overview *overview);

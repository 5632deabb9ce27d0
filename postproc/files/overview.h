/* What is kept of a study's rows for the terminal and the report: bounded however many there are.
 */
#pragma once

#include "postproc/files/flat_row.h"
#include "postproc/files/input_effects.h"
#include "postproc/files/tally.h"

enum { OVERVIEW_WHOLE_ROWS = 60, OVERVIEW_AXES = 6 };

#define MESH_SHARE                                                                                 \
    5e-3 /* of a rise: the most difference that was seen between two meshes of one tool */
#define MESH_SHARE_OF_WEAR 0.02 /* likewise, of a life or a rate */
#define SAME_UNCUT 1e-3         /* mm, of a contour */

/* The temperatures come first. */
enum {
    MEASURE_PEAK,
    MEASURE_CONTACT,
    MEASURE_SUBSTRATE,
    MEASURE_PROBE,
    MEASURE_TENSION,
    MEASURE_LAYER_STRESS,
    MEASURE_LIFE,
    MEASURE_OBJECTIVE,
    MEASURE_RANKED,
    OVERVIEW_MEASURES
};

#define USUAL_RANK_BY "zones.substrate.max"

/* A result by which runs are compared. */
typedef struct {
    const char *name; /* in time, a temperature's name stands for its highest value */
    int measure;      /* where a RowSummary has it */
    bool highest;     /* the highest value is the best */
    bool of_search;   /* it is what each run's search sought */
    bool by_default;  /* the case has not chosen it */
} Criterion;

/* The headline numbers of one run. */
typedef struct {
    int run;                    /* counted from 1 */
    int variant;                /* counted from 0 */
    float input[OVERVIEW_AXES]; /* a number, or the index of a text in Axis.texts */
    float measure[OVERVIEW_MEASURES];
    float band[2], ranked_band[2]; /* of the peak and the criterion; NAN without error bars */
    const InputEffects *effects;   /* NULL unless the study compares tools */
    bool like_baseline;   /* error bars cannot tell it from its baseline by the criterion */
    bool limited_by_heat; /* its search was */
    bool invalid;
    bool interrupted; /* its cut is, and it has [wear] */
    float uncut;      /* mm, of a contour; else 0 */
    int compared;     /* in Overview.compared, or -1 */
    float measured, spread, predicted;
} RowSummary;

typedef struct {
    char *key;
    GPtrArray *texts; /* the distinct values, if they are not numbers */
} Axis;

typedef struct {
    json_t *summary; /* what summary.json holds beside the runs */
    int count, failed;
    json_t *rows;        /* the first OVERVIEW_WHOLE_ROWS, and the first of each variant */
    json_t *failures;    /* the first few failed rows */
    json_t *hottest;     /* for each variant, the hottest of its rows that have pictures, or null */
    json_t *coolest;     /* of all that have them; may be NULL */
    GPtrArray *compared; /* the names of the results that were measured */
    Tally *tally;
    Warnings *warnings; /* about the study, and once it is finished about its runs too */
    GPtrArray *variants;
    int axis_count;
    Axis axes[OVERVIEW_AXES];
    char *measures[OVERVIEW_MEASURES]; /* result names; from the probe on, they may be NULL */
    Criterion criterion;
    GPtrArray *effects;            /* owns those of the summaries */
    GArray *summaries;             /* of the runs that did not fail */
    double error_sum, error_worst; /* %, absolute */
    int error_count;
    bool interrupted;     /* some RowSummary is */
    int judged, invalid;  /* runs that say whether they are valid, and those that are not */
    GPtrArray *life_laws; /* the distinct names */
} Overview;

/* Takes a reference to `summary`. The criterion has no name if the runs are not solved. */
Overview *overview_create(json_t *summary, const Warnings *warnings, Criterion criterion);
void overview_destroy(Overview *overview);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Overview, overview_destroy)

void overview_add(Overview *overview, const FlatRow *row);

/* Adds the comparison's mean and worst error, and the runs' warnings, to the summary. */
void overview_finish(Overview *overview);

static inline const RowSummary *overview_summary(const Overview *overview, guint index) {
    return &g_array_index(overview->summaries, RowSummary, index);
}

/* The RowSummary of a run, counted from 1; NULL if it failed. */
const RowSummary *overview_find(const Overview *overview, int run);

/* The whole row of a run; NULL if it is not among `rows`. */
const json_t *overview_row(const Overview *overview, int run);

/* The insert's peak in a run's results: in time, the highest. */
double overview_peak(const json_t *result);

/* The length (mm) of a contour that a run leaves uncut; else 0. */
double overview_uncut(const json_t *result);

/* Orders runs for the choice of the hottest, which is a valid one if there is any. */
double overview_heat_rank(double peak, bool invalid);

/* Runs that cannot be real count only if there are no others. */
static inline bool overview_counts(const Overview *overview, bool invalid) {
    return !invalid || overview->invalid == (int)overview->summaries->len;
}

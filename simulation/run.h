/* One cut of one tool: its case, its analytic model, and after `simulate` its solution and fields.
 */
#pragma once

#include "input/read_case.h"
#include "postproc/fields/probe.h"
#include "simulation/process_results.h"
#include "simulation/solution.h"
#include "simulation/stress/cycle.h"
#include "simulation/system_cache.h"

/* What a solve leaves on the mesh. It is valid until the cache that lent the tool is next used. */
typedef struct {
    const CachedSystem *tool;   /* borrowed */
    const char **materials;     /* for each region, its name or NULL */
    const char **ply_materials; /* the same for each ply */
    LaidContacts contacts;
    int gauge_count;
    Gauge *gauges; /* for each probe */
    /* Rises (K) for each unknown. Only a run in time has the last two, and `hottest` only for
     * pictures. */
    double *steady, *hottest, *last;
    Cycle cycle;
    StressFields stress;
    double *wear;    /* for each unknown, as a share of the highest rate; or NULL */
    WornFields worn; /* as the life ends */
} RunFields;

typedef struct {
    bool ok;
    Error error;        /* unless ok; with file and line */
    Case *spec;         /* NULL if the case itself was refused */
    Warnings *warnings; /* about the case and its analytic model */
    CutModel cut_model;
    ProcessResults process;
    Solution *solution; /* NULL until it is simulated */
    RunFields *fields;  /* likewise, and again once they are dropped */
} Run;

/* Each goes as far as the analytic model; the first two take the document. Never NULL: see `ok`. */
Run *run_create(Value *document, Imports *imports);
Run *run_create_perturbed(Value *document, Perturbation perturbation, Imports *imports);
Run *run_rubbing_like(Case *spec, const Case *other);
Run *run_with_change(Case *spec, CutChange change);
Run *run_of_case(Case *spec); /* takes the case */
Run *run_failed(const Error *error);
void run_destroy(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_destroy)

/* Marks the run as failed by its `error`. Returns false. */
bool run_fail(Run *run);

/* Returns `run->ok`, and copies the error if that is false. */
bool run_succeeded(const Run *run, Error *error);

/* Those of the case and of the solve, as a new list. */
Warnings *run_warnings(const Run *run);

/* Frees the fields, and keeps the solution. */
void run_drop_fields(Run *run);

/* At the last moment. It borrows from the run. */
Field run_field(const Run *run);

ContactSite run_contact_site(Run *run);

/* In the steady state. */
SolvedContact run_solved_contact(const Run *run);

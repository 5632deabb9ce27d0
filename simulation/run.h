/* One run: a case, the model of its cut, and after a solve its field and results. */
#pragma once

#include "input/read_case.h"
#include "postproc/fields/probe.h"
#include "simulation/process_results.h"
#include "simulation/system_cache.h"
#include "simulation/temperatures.h"
#include "solver/contacts.h"

typedef struct {
    bool ok;
    Error error; /* unless ok; with file and line */
    Warnings *warnings;
    json_t *result; /* for the files and for names that a user gives; never read by physics */
    Case *spec;     /* NULL if the case itself was refused */
    Value *source;  /* with [optimize]: the document before anything was derived from it */
    CutModel cut_model;
    ProcessResults process;
    /* Set by a solve, and kept when its field is dropped: */
    Temperatures temperatures;
    bool invalid; /* a contact passes the work's melting point */
    int unknowns;
    double wear_life;             /* min; NAN unless [wear] gives one */
    json_t *surface, *conduction; /* kept by study/uncertainty; may be NULL */
    double contour_minutes;       /* on the run that stands for a contour */

    /* The field: */
    const CachedSystem *cached; /* valid until the cache is next used */
    Contacts contacts;
    int gauge_count;
    Gauge *gauges; /* for each probe */
    double *rise;  /* K, for each unknown */
    struct {
        double time; /* s */
        double *rise;
    } hottest; /* with [time]: the moment in the cut that pictures show */
    const char **materials;
    StressFields stress;
    double *wear; /* for each unknown, as a share of the highest rate; NULL without [wear] */
} Run;

/* Each goes as far as the analytic model; the first two take the document. Never NULL: see `ok`. */
Run *run_create(Value *document, Imports *imports);
Run *run_create_perturbed(Value *document, Perturbation perturbation, Imports *imports);
Run *run_rubbing_like(Case *spec, const Case *other);
Run *run_with_change(Case *spec, CutChange change);
Run *run_failed(const Error *error);
void run_destroy(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_destroy)

/* Marks the run as failed by its `error`. Returns false. */
bool run_fail(Run *run);

/* Frees the field, and keeps the results. */
void run_drop_field(Run *run);

Field run_field(const Run *run);

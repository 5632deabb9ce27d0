/* A job of one run. */
#pragma once

#include "simulation/run.h"
#include "study/job.h"

/* Collective. Stages the results in the folder, and leaves the commit to the caller. */
bool run_single(JobState *state, Outcome *outcome, Error *error);

/* The text of case.toml, from a run of `document` before its solve. The caller frees it. */
char *run_single_resolved(const Value *document, const Run *run);

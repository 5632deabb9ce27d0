/* A job of one run. */
#pragma once

#include "study/job.h"

/* Collective. Stages the results in the folder, and leaves the commit to the caller. */
bool run_single(JobState *state, Outcome *outcome, Error *error);

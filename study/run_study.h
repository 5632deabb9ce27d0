/* A job of many runs. */
#pragma once

#include "study/job.h"

/* Collective. Stages the results in the folder, and leaves the commit to the caller. */
bool run_study(JobState *state, Outcome *outcome, Error *error);

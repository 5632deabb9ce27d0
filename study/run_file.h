/* The whole job of `insert-fem CASE.toml`. */
#pragma once

#include "study/job.h"

/* Collective; every rank gets the same verdict. Earlier results survive any failure. */
bool run_file(const Job *job, Outcome *outcome, Error *error);

void outcome_clear(Outcome *outcome);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outcome, outcome_clear)

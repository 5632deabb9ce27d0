/* The tools and the cuts that a plan's [[wear.tests]] were made with. */
#pragma once

#include "simulation/run.h"
#include "study/sweep/plan.h"

/* Whether a flattened table has a key that begins so. */
bool overrides_any(const Value *overrides, const char *prefix);

/* A variant's case, before a sweep or a search changes it, with its measurements carried. */
Value *tested_tool_of(const Plan *plan, int variant);

/* That tool in a test's cut. Never NULL: see `ok`. */
Run *tested_tool_run(const Value *tool, const Value *test, Imports *imports);

/* Adds the test to an error. Returns false. */
bool tested_tool_blame(int index, Error *error);

/* A loop that sets a coating would otherwise find the tested life for each, without a word. */
void tested_tool_warn_of_settings(const Value *tool, Warnings *warnings);

/* Gives a variant's overrides a value that tests have set, which it takes. */
void tested_tool_put(Value *overrides, const char *key, Value *value);

/* report.html, one file that needs nothing else, with its figures as figures/NAME.svg and their
 * numbers as figures/NAME.csv. */
#pragma once

#include "base/folder.h"
#include "postproc/draw/pictures.h"
#include "postproc/report/account.h"

/* `document` is checked, and `resolved` is its text. A study's pictures are stored in its rows, and
 * `winner` is as `figures_of_study` has it. */
bool report_run(Folder *folder, const json_t *result, const Pictures *pictures,
                const Value *document, const Warnings *warnings, const char *resolved,
                Error *error);
bool report_study(Folder *folder, const Overview *overview, const json_t *winner,
                  const Account *account, const Value *document, const char *resolved,
                  Error *error);

/* A run's page alone. The caller frees it. */
char *report_text(const json_t *result, const Pictures *pictures, const Value *document,
                  const Warnings *warnings, const char *resolved);

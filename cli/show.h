/* Results as aligned text. */
#pragma once

#include "postproc/report/account.h"

/* Each line starts with `margin`. */
void show_listings(const GArray *listings, const char *margin);

/* An account's parts, in their order. The warnings go to standard error. */
void show_answer(const Account *account);
void show_warnings(const Account *account, bool all);
void show_details(const Account *account);

/* On standard error. */
void show_failures(const Overview *overview);

/* Small things that every writer of files needs. */
#pragma once

#include "base/error.h"

/* Removes a directory of ours and the plain files in it. */
void directory_remove(const char *path);

/* Reports a failed write, with the cause from errno. Returns false. */
bool error_writing(Error *error, const char *path);

/* The tool and the cut in one line. */
#pragma once

#include "postproc/files/overview.h"

/* `documents` holds a run's checked Value, or one for each variant of a study. `overview` has what
 * a study sweeps, and may be NULL. The caller frees the text. */
char *subject_text(const GPtrArray *documents, const Overview *overview);

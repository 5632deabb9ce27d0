/* What a result was computed with. */
#pragma once

#include "postproc/result.h"

/* A new object of texts: the versions of the program and of its libraries as they are loaded, and
 * the solvers found. Gmsh's are missing if the mesher does not answer. It needs no MPI_Init. */
json_t *software_describe(void);

/* Adds that to a result, as `software`. */
void software_record(json_t *result);

/* Solves with a Cholesky factor for many loads at once. */
#pragma once

#include CHOLMOD_HEADER

/* Replaces `count` loads, stored one after another, by their solutions. The factor must be
 * supernodal, with indices of type int. */
void substitute_loads(const cholmod_factor *factor, int count, double *fields);

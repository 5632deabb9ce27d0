/* Keeping the ranks of a communicator in step. Every function here is collective. */
#pragma once

#include <mpi.h>

#include "base/ranks.h"
#include "mesh/mesh.h"

int collective_rank(MPI_Comm comm);
int collective_size(MPI_Comm comm);

/* True if `ok` holds on every rank. Otherwise all get the error of the lowest rank that failed. */
bool collective_agree(MPI_Comm comm, bool ok, Error *error);

/* Gives every rank a copy of the first rank's mesh. */
void collective_share_mesh(MPI_Comm comm, Mesh **mesh);

/* All ranks as a ranks. It borrows `comm`, and making it is not collective. */
Ranks collective_ranks(const MPI_Comm *comm);

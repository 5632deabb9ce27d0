/* Hands out chunks of work with no rank set aside to do so. Each team starts on its own stretch,
 * which keeps groups together, and then helps with the stretch that has the most left.
 *
 * A thread on the first rank answers the other teams while that rank computes. It needs only plain
 * messages: one-sided MPI is missing on some networks, and on others waits for the rank's next
 * call. Where MPI allows no such thread, each team keeps to its own stretch. */
#pragma once

#include <mpi.h>
#include <stdbool.h>

typedef struct WorkQueue WorkQueue;

/* Collective over `world`. `team_index` is that of this rank's team. */
WorkQueue *work_queue_create(MPI_Comm world, MPI_Comm team, int team_index, int teams, int chunks);

/* The team's next chunk, or -1. Collective over the team, which must ask until it gets -1.
 * `finished` counts the runs of its last chunk. After one `stop`, no team gets any more. */
int work_queue_next(WorkQueue *queue, int finished, bool stop);

/* On the first rank: the runs that are known to be finished. */
int work_queue_finished(WorkQueue *queue);

/* Collective over `world`; frees the queue. True if every chunk was handed out. */
bool work_queue_close(WorkQueue *queue);

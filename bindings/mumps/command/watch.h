/* Signals and the time limit. MUMPS cannot be interrupted, and mpirun kills the ranks a second after it has passed
 * on Ctrl-C. So MUMPS runs on a second thread, which the leader can leave behind to save the best point. */
#pragma once

#include "../lead.h"

/* Nonzero once this rank has been told to stop. */
extern atomic_int stop_signal;

/* For the leader: solves, until a signal or the time limit. */
Outcome lead_watched(Team *team, freepath_problem *problem, const char *out_of_core);

/* Whether the leader has left an order unfinished. It may then make no more calls of MPI. */
bool is_order_abandoned(void);

/* For the other ranks. */
void serve_watched(Team *team);

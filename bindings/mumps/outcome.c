#include "outcome.h"

#include <stdarg.h>
#include <stdio.h>

Outcome failure(int code, const char *format, ...) {
    Outcome outcome = {.code = code};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(outcome.message, sizeof outcome.message, format, arguments);
    va_end(arguments);
    return outcome;
}

/* A stop outweighs an error, which may be only its consequence. */
static int gravity(int code) {
    return code == STOPPED ? 3 : code > 0 ? 2 : code != FREEPATH_OK;
}

Outcome agreed(Outcome own, MPI_Comm comm) {
    struct { int gravity, rank; } gravest = {gravity(own.code), 0};
    MPI_Comm_rank(comm, &gravest.rank);
    MPI_Allreduce(MPI_IN_PLACE, &gravest, 1, MPI_2INT, MPI_MAXLOC, comm);
    if (gravest.gravity == 0) return SUCCESS;
    MPI_Bcast(&own, sizeof own, MPI_BYTE, gravest.rank, comm);
    own.rank = gravest.rank;
    return own;
}

/* How a piece of work ended, and how the ranks come to agree on that. */
#pragma once

#include <freepath.h>
#include <mpi.h>

/* Codes beside FREEPATH_OK, FREEPATH_SINGULAR and the errors. Neither leaves the library. */
enum { WANTS_WORKSPACE = -2, STOPPED = -3 };

typedef struct {
    int code;
    /* After `agreed`, the rank that it came from. */
    int rank;
    char message[1024];
} Outcome;

#define SUCCESS ((Outcome){.code = FREEPATH_OK})

Outcome failure(int code, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Collective. The gravest of the ranks' outcomes; among equals, that of the lowest rank. */
Outcome agreed(Outcome own, MPI_Comm comm);

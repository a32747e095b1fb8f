/* A rank's share of a factor that MUMPS holds. All but the last two functions are collective. */
#pragma once

#include <dmumps_c.h>
#include <stdbool.h>

#include "equations.h"
#include "outcome.h"

typedef struct {
    MPI_Comm comm;
    bool is_definite;
    /* Whether rank 0 holds a share too. */
    bool includes_leader;
    /* Where the factor goes; NULL for memory. */
    const char *directory;
} Layout;

typedef struct {
    DMUMPS_STRUC_C mumps;
    bool is_live;
    int rank;
} Factor;

/* Starts afresh. The arrays of `equations` must last until the next analysis or `factor_free`. */
Outcome factor_analyse(Factor *factor, const Equations *equations, Layout layout);
Outcome factor_compute(Factor *factor);
/* Overwrites the equations' `rhs`. */
Outcome factor_solve(Factor *factor);
/* Gives the next factorisation more workspace. False if that has grown past all reason. */
bool factor_enlarge(Factor *factor);
void factor_free(Factor *factor);

/* What this rank is predicted to need for a factorisation. */
double factor_bytes(const Factor *factor);
int factor_negative_pivots(const Factor *factor);

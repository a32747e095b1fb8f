/* A rank's share of a factor that MUMPS holds. */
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

/* These four are collective. An analysis starts afresh, and the arrays of `equations` must last until the next. */
Outcome factor_analyse(Factor *factor, const Equations *equations, Layout layout);
Outcome factor_compute(Factor *factor);
Outcome factor_solve(Factor *factor);
void factor_free(Factor *factor);

/* The workspace beyond MUMPS's estimate, in percent. */
int factor_slack(const Factor *factor);
void factor_set_slack(Factor *factor, int percent);

/* What this rank is predicted to need for a factorisation. */
double factor_bytes(const Factor *factor);
int factor_negative_pivots(const Factor *factor);

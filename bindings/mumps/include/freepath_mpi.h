/*
 * libfreepath-mpi: one linear program, with its factor shared among MPI ranks by MUMPS. MIT or Apache-2.0.
 */

#ifndef FREEPATH_MPI_H
#define FREEPATH_MPI_H

#include <freepath.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Like `freepath_solve`, with the factor shared among the ranks of `comm`, which must all make this call.
 *
 * Rank 0 runs the method, and its `problem` gets the results. Its option `memory_limit` holds for each rank.
 * With an `out_of_core` directory, each rank keeps its share of the factor there; NULL keeps it in memory. Other
 * ranks' `problem` and `out_of_core` are ignored, and may be NULL. Afterwards the problem has the library's own
 * factorisation, whatever `freepath_set_factorization` had given it.
 *
 * Every rank returns the same code, 0 or a FREEPATH_ERROR_, and gets the same `message`: the error, or "". That
 * has room for `length` bytes, is cut short if need be, and may be NULL. If the factorisation fails on any rank,
 * the problem is left with FREEPATH_INTERRUPTED and the best point so far.
 */
int freepath_mpi_solve(freepath_problem *problem, MPI_Comm comm, const char *out_of_core, char *message, int length);

/**
 * The same with a Fortran communicator, for other languages to bind.
 */
int freepath_mpi_solve_f(freepath_problem *problem, int comm, const char *out_of_core, char *message, int length);

#ifdef __cplusplus
}
#endif

#endif

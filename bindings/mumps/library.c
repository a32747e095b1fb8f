/* The public functions. */
#include "freepath_mpi.h"

#include <stdio.h>

#include "lead.h"

static bool mpi_is_running(void) {
    int has_begun, has_ended;
    MPI_Initialized(&has_begun);
    MPI_Finalized(&has_ended);
    return has_begun && !has_ended;
}

static bool is_intercommunicator(MPI_Comm comm) {
    int is_inter;
    MPI_Comm_test_inter(comm, &is_inter);
    return is_inter;
}

static Outcome solve(freepath_problem *problem, MPI_Comm comm, const char *out_of_core) {
    if (!mpi_is_running()) return failure(FREEPATH_ERROR_ARGUMENT, "MPI is not running: call MPI_Init first");
    if (comm == MPI_COMM_NULL) return failure(FREEPATH_ERROR_ARGUMENT, "comm is MPI_COMM_NULL");
    if (is_intercommunicator(comm)) return failure(FREEPATH_ERROR_ARGUMENT, "comm is an intercommunicator");

    Team team;
    Outcome outcome = SUCCESS;
    team_form(&team, comm, NULL);
    if (team.rank == LEADER) {
        outcome = lead(&team, problem, out_of_core, NULL);
        team_dismiss(&team);
    } else {
        team_serve(&team);
    }
    outcome = agreed(outcome, team.comm);
    team_free(&team);
    return outcome;
}

int freepath_mpi_solve(freepath_problem *problem, MPI_Comm comm, const char *out_of_core, char *message, int length) {
    const Outcome outcome = solve(problem, comm, out_of_core);
    if (message && length > 0) snprintf(message, (size_t)length, "%s", outcome.message);
    return outcome.code;
}

int freepath_mpi_solve_f(freepath_problem *problem, int comm, const char *out_of_core, char *message, int length) {
    const MPI_Comm converted = mpi_is_running() ? MPI_Comm_f2c(comm) : MPI_COMM_NULL;
    return freepath_mpi_solve(problem, converted, out_of_core, message, length);
}

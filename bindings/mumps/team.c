#include "team.h"

#include <math.h>
#include <time.h>

#include "room.h"

/* MPI waits by spinning, so an idle rank naps between looks: for this share of its wait so far, which bounds the
 * delay that it causes, and for no more seconds than this. */
static const double NAP_SHARE = 0.125, LONGEST_NAP = 0.01;
/* In percent: less added slack is not worth another factorisation, and past the most, a lack of it is not the cause. */
enum { LEAST_MORE_SLACK = 5, MOST_SLACK = 2000 };

void team_form(Team *team, MPI_Comm comm, const atomic_int *stop) {
    *team = (Team){.stop = stop};
    MPI_Comm_dup(comm, &team->comm);
    /* MUMPS does not look at MPI's codes, and would hang after a failed call. */
    MPI_Comm_set_errhandler(team->comm, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_split_type(team->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &team->machine);
    MPI_Comm_rank(team->comm, &team->rank);
    MPI_Comm_size(team->comm, &team->ranks);
}

void team_free(Team *team) {
    equations_free(&team->equations);
    MPI_Comm_free(&team->machine);
    MPI_Comm_free(&team->comm);
}

static Outcome prepare(Team *team, const Order *order) {
    team->memory_limit = order->memory_limit;
    team->mappable_at_first = mappable_bytes() - blas_buffer_bytes();
    return order->directory[0] ? scratch_make(&team->scratch, order->directory, team->rank) : SUCCESS;
}

static Outcome no_room(const Team *team, double needed, const char *cause, double room) {
    const char *advice = team->method_bytes > room ? "the method alone needs more than that"
                       : team->scratch.is_made     ? "use more ranks"
                                                   : "use more ranks, or keep the factor out of core";
    return failure(FREEPATH_ERROR_MEMORY, "out of memory: rank %d needs %.1f MB, but %s %.1f MB; %s", team->rank,
                   needed / MEGABYTE, cause, fmax(room, 0) / MEGABYTE,
                   advice);
}

/* Whether every rank has room to factorise. */
static Outcome admit(const Team *team) {
    const double share = factor_bytes(&team->factor), needed = share + team->method_bytes;
    const double mappable = fmin(team->mappable_at_first, team->mappable + team->method_bytes);
    double on_machine;
    MPI_Allreduce(&share, &on_machine, 1, MPI_DOUBLE, MPI_SUM, team->machine);
    Outcome own = SUCCESS;
    if (needed > team->memory_limit)
        own = no_room(team, needed, "memory_limit is", team->memory_limit);
    else if (needed > mappable)
        own = no_room(team, needed, "the limits of its process leave", mappable);
    else if (on_machine > team->available)
        own = failure(FREEPATH_ERROR_MEMORY, "out of memory: the factor needs %.1f MB on the machine of rank %d, which"
                      " has only %.1f MB", on_machine / MEGABYTE, team->rank, team->available / MEGABYTE);
    return agreed(own, team->comm);
}

static Outcome lay_out(Team *team, bool is_definite, bool includes_leader) {
    const Layout layout = {team->comm, is_definite, includes_leader, team->scratch.is_made ? team->scratch.path : NULL};
    const Outcome outcome = factor_analyse(&team->factor, &team->equations, layout);
    if (outcome.code) return outcome;
    team->mappable = mappable_bytes();
    team->available = machine_bytes();
    return admit(team);
}

static Outcome analyse(Team *team, bool is_definite) {
    const Outcome outcome = lay_out(team, is_definite, true);
    /* The method may leave the leader no room for a share. The others then take it all, if they can. */
    const bool is_crowded = outcome.code == FREEPATH_ERROR_MEMORY && outcome.rank == LEADER && team->ranks > 1;
    return is_crowded && lay_out(team, is_definite, false).code == FREEPATH_OK ? SUCCESS : outcome;
}

/* Doubles the slack, or adds as much as there is room for. */
static Outcome enlarge(Team *team) {
    const int slack = factor_slack(&team->factor);
    if (slack > MOST_SLACK)
        return failure(FREEPATH_ERROR_MEMORY, "out of memory: MUMPS finds its workspace too small, however enlarged");
    for (int more = slack;; more /= 2) {
        factor_set_slack(&team->factor, slack + more);
        const Outcome outcome = admit(team);
        if (outcome.code == FREEPATH_OK || more / 2 < LEAST_MORE_SLACK) return outcome;
    }
}

static Outcome own_part(Team *team, const Order *order) {
    switch (order->task) {
    case PREPARE: return prepare(team, order);
    case ANALYSE: return analyse(team, order->is_definite);
    case FACTORIZE: return factor_compute(&team->factor);
    case SOLVE: return factor_solve(&team->factor);
    case ENLARGE: return enlarge(team);
    case DISMISS: break;
    }
    factor_free(&team->factor);
    scratch_remove(&team->scratch);
    return SUCCESS;
}

static Outcome carry_out(Team *team, const Order *order) {
    const Outcome own = own_part(team, order);
    return agreed(team->stop && *team->stop ? (Outcome){.code = STOPPED} : own, team->comm);
}

/* Brings the leader's order to all. */
static void pass_on(const Team *team, Order *order) {
    const double began = MPI_Wtime();
    MPI_Request request;
    MPI_Ibcast(order, sizeof *order, MPI_BYTE, LEADER, team->comm, &request);
    for (int has_come; MPI_Test(&request, &has_come, MPI_STATUS_IGNORE), !has_come;) {
        const double seconds = fmin(NAP_SHARE * (MPI_Wtime() - began), LONGEST_NAP);
        nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * seconds)}, NULL);
    }
}

Outcome team_order(Team *team, const Order *order) {
    Order sent = *order;
    pass_on(team, &sent);
    return carry_out(team, order);
}

void team_dismiss(Team *team) {
    team_order(team, &(Order){.task = DISMISS});
}

void team_serve(Team *team) {
    Order order;
    do {
        pass_on(team, &order);
        carry_out(team, &order);
    } while (order.task != DISMISS);
}

#include "lead.h"

#include <limits.h>
#include <string.h>

#include "room.h"

/* What the method needs for each nonzero, and each row and column: the rule of thumb of docs/scenarios.md. */
static const double NONZERO_BYTES = 100, LINE_BYTES = 550;
/* For each entry of the Newton equations, in the method's copy and in the one for MUMPS. */
static const double ENTRY_BYTES = 32;

typedef struct {
    Team *team;
    Dispatch *dispatch;
    double model_bytes;
    /* Of the latest order. */
    Outcome outcome;
} Leader;

static int command(Leader *leader, Order order) {
    if (leader->outcome.code != STOPPED) leader->outcome = leader->dispatch(leader->team, &order);
    return leader->outcome.code;
}

static int analyse(void *user, int size, const int *start, const int *index, int negative) {
    Leader *leader = user;
    Team *team = leader->team;
    if (!equations_set_pattern(&team->equations, size, start, index)) {
        leader->outcome = failure(FREEPATH_ERROR_MEMORY, "out of memory: rank 0 cannot copy the Newton equations");
        return leader->outcome.code;
    }
    team->method_bytes = leader->model_bytes + ENTRY_BYTES * team->equations.count;
    return command(leader, (Order){.task = ANALYSE, .is_definite = negative == 0});
}

static int factorize_with_room(Leader *leader) {
    while (command(leader, (Order){.task = FACTORIZE}) == WANTS_WORKSPACE)
        if (command(leader, (Order){.task = ENLARGE})) break;
    return leader->outcome.code;
}

static int factorize(void *user, int count, const double *values, int *negative) {
    Leader *leader = user;
    memcpy(leader->team->equations.values, values, count * sizeof *values);
    const int code = factorize_with_room(leader);
    if (code == FREEPATH_OK) *negative = factor_negative_pivots(&leader->team->factor);
    return code;
}

static int solve(void *user, int size, double *rhs) {
    Leader *leader = user;
    double *shared = leader->team->equations.rhs;
    /* A solve works in the space that the factorisation has left, so more space takes a new factor. */
    do memcpy(shared, rhs, size * sizeof *rhs);
    while (command(leader, (Order){.task = SOLVE}) == WANTS_WORKSPACE && !command(leader, (Order){.task = ENLARGE})
           && !factorize_with_room(leader));
    if (leader->outcome.code == FREEPATH_SINGULAR)
        leader->outcome = failure(FREEPATH_ERROR_INTERNAL, "MUMPS cannot repeat a factorisation");
    if (leader->outcome.code == FREEPATH_OK) memcpy(rhs, shared, size * sizeof *rhs);
    return leader->outcome.code;
}

static double model_bytes(const freepath_problem *problem) {
    const int nonzeros = freepath_num_nonzeros(problem);
    const double lines = (double)freepath_num_rows(problem) + freepath_num_cols(problem);
    return NONZERO_BYTES * (nonzeros < 0 ? INT_MAX : nonzeros) + LINE_BYTES * lines;
}

Outcome lead(Team *team, freepath_problem *problem, const char *out_of_core, Dispatch *dispatch) {
    if (!problem) return failure(FREEPATH_ERROR_ARGUMENT, "problem is NULL on rank 0");
    if (out_of_core && (!out_of_core[0] || strlen(out_of_core) > LONGEST_SCRATCH_PARENT))
        return failure(FREEPATH_ERROR_ARGUMENT, "the out-of-core directory needs a name of 1 to %d bytes",
                       LONGEST_SCRATCH_PARENT);

    Leader leader = {team, dispatch ? dispatch : team_order, model_bytes(problem), SUCCESS};
    Order first = {.task = PREPARE};
    if (out_of_core) strcpy(first.directory, out_of_core);
    int code = freepath_get_option_double(problem, "memory_limit", &first.memory_limit);
    first.memory_limit *= MEGABYTE;
    if (!code && command(&leader, first) > 0) return leader.outcome;

    if (!code) code = freepath_set_factorization(problem, analyse, factorize, solve, &leader);
    if (!code) code = freepath_solve(problem);
    const Outcome outcome = code ? failure(code, "%s", freepath_last_error(problem)) : SUCCESS;
    freepath_set_factorization(problem, NULL, NULL, NULL, NULL);
    return leader.outcome.code > 0 ? leader.outcome : outcome;
}

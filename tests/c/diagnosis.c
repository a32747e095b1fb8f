/* The conflict and the repair of an infeasible model. */
#include "check.h"

#define MISSING(call, words) FAILS(call, FREEPATH_ERROR_NOT_AVAILABLE, words)

/* With a + b >= 11 as its second row, the small model cannot keep 2a + b <= 10 and a >= 0. */
static freepath_problem *infeasible_model(void) {
    freepath_problem *lp = small_model();
    OK(freepath_set_row_bounds(lp, 1, 11, INF));
    return lp;
}

static double minimal(freepath_problem *lp) {
    double value;
    OK(freepath_get_stat(lp, "conflict_minimal", &value));
    return value;
}

static void conflict(void) {
    freepath_problem *lp = infeasible_model(), *original;
    int cols[3], rows[3];
    char name[8];
    MISSING(freepath_get_conflict(lp, cols, 3, rows, 3), "call freepath_find_conflict");
    OK(freepath_find_conflict(lp));
    CHECK(freepath_get_status(lp) == FREEPATH_INFEASIBLE && minimal(lp) == 1);
    REFUSED(freepath_get_conflict(lp, cols, 3, rows, 2), "row_sides has length 2");

    original = lp;
    lp = freepath_clone(original);
    freepath_free(original);
    OK(freepath_get_conflict(lp, cols, 3, rows, 3));
    HOLDS(cols, INTS(FREEPATH_LOWER_SIDE, 0, 0));
    HOLDS(rows, INTS(FREEPATH_UPPER_SIDE, FREEPATH_LOWER_SIDE, 0));

    OK(freepath_set_row_name(lp, 0, "hours"));
    OK(freepath_write_conflict(lp, "conflict.mps"));
    OK(freepath_read(lp, "conflict.mps"));
    MISSING(freepath_write_conflict(lp, "conflict.mps"), "call freepath_find_conflict");
    CHECK(freepath_num_rows(lp) == 2 && freepath_num_cols(lp) == 2);
    OK(freepath_get_row_name(lp, 0, name, sizeof name, NULL));
    CHECK(strcmp(name, "hours") == 0);
    OK(freepath_solve(lp));
    CHECK(freepath_get_status(lp) == FREEPATH_INFEASIBLE && minimal(lp) == 0);

    OK(freepath_set_col_bounds(lp, 1, 2, 1));
    OK(freepath_find_conflict(lp));
    OK(freepath_get_conflict(lp, cols, 3, rows, 3));
    HOLDS(cols, INTS(0, FREEPATH_BOTH_SIDES));
    HOLDS(rows, INTS(0, 0));
    freepath_free(lp);

    lp = small_model();
    MISSING(freepath_find_conflict(lp), "the status is optimal, not infeasible");
    freepath_free(lp);
}

static int stop(void *user, int iteration, const double *figures, int count) {
    (void)user, (void)iteration, (void)figures, (void)count;
    return 1;
}

/* A search that is cut short gives what the solve has proved. */
static void stopped(int by_callback) {
    freepath_problem *lp = infeasible_model();
    int cols[3], rows[3];
    OK(freepath_solve(lp));
    OK(by_callback ? freepath_set_progress_callback(lp, stop, NULL) : freepath_set_option(lp, "time_limit", "0"));
    OK(freepath_find_conflict(lp));
    OK(freepath_get_conflict(lp, cols, 3, rows, 3));
    CHECK(minimal(lp) == 0 && rows[0] == FREEPATH_UPPER_SIDE && rows[1] == FREEPATH_LOWER_SIDE);
    MISSING(freepath_find_repair(lp, NULL, NULL, 0, NULL, NULL, 0), by_callback ? "interrupted" : "time_limit");
    freepath_free(lp);
}

static void repair(void) {
    freepath_problem *lp = infeasible_model();
    const double *held = DOUBLES(INF, INF, INF);
    double col_lower[3], row_lower[3], row_upper[3], change, objective, value;
    MISSING(freepath_apply_repair(lp), "call freepath_find_repair");
    REFUSED(freepath_find_repair(lp, held, NULL, 2, NULL, NULL, 0), "has length 2, but needs 3");
    REFUSED(freepath_find_repair(lp, NULL, NULL, 0, NULL, DOUBLES(1, 1, -1), 3), "row 2: the weight is -1");
    MISSING(freepath_find_repair(lp, held, held, 3, held, held, 3), "must not move");

    /* Either row could move by 1. Raising the first allows the best objective, at (0, 11, -5). */
    OK(freepath_find_repair(lp, DOUBLES(2, 2, 2), NULL, 3, NULL, NULL, 0));
    OK(freepath_get_repair(lp, col_lower, NULL, 3, row_lower, row_upper, 3, &change, &objective));
    CHECK(col_lower[0] == 0 && row_lower[1] == 0);
    NEAR(row_upper[0], 1);
    NEAR(change, 1);
    NEAR(objective, 37);
    CHECK(freepath_get_status(lp) == FREEPATH_NOT_SOLVED);
    OK(freepath_get_row_bounds(lp, 0, &change, &value));
    CHECK(value == 10);

    OK(freepath_apply_repair(lp));
    CHECK(freepath_get_status(lp) == FREEPATH_OPTIMAL);
    OK(freepath_get_row_bounds(lp, 0, &change, &value));
    NEAR(value, 11);
    MISSING(freepath_get_repair(lp, NULL, NULL, 0, NULL, NULL, 0, &change, NULL), "call freepath_find_repair");

    /* Bounds that are crossed by rounding alone. */
    OK(freepath_set_col_bounds(lp, 0, 0.1 + 0.2, 0.3));
    OK(freepath_set_row_bounds(lp, 0, -INF, 20));
    OK(freepath_find_repair(lp, NULL, NULL, 0, NULL, NULL, 0));
    OK(freepath_get_repair(lp, NULL, NULL, 0, NULL, NULL, 0, &change, NULL));
    CHECK(change > 0 && change < 1e-15);
    OK(freepath_apply_repair(lp));

    /* A feasible model needs no change, even if it has no optimum. */
    OK(freepath_set_row_bounds(lp, 0, 0, INF));
    OK(freepath_find_repair(lp, NULL, NULL, 0, NULL, NULL, 0));
    OK(freepath_get_repair(lp, NULL, NULL, 0, NULL, NULL, 0, &change, &objective));
    CHECK(change == 0 && objective == INFINITY);
    freepath_free(lp);
}

int main(void) {
    conflict();
    stopped(0);
    stopped(1);
    repair();
    return 0;
}

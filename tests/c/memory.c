/* When memory runs out, the call says so, the model is whole and the host lives. */
#define _GNU_SOURCE
#include <limits.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <sys/wait.h>
#include <unistd.h>

#include "grid.h"

#define NO_MEMORY(call, words) FAILS(call, FREEPATH_ERROR_MEMORY, words)

enum { MEGABYTE = 1 << 20, SOLVED = 10, WAS_REFUSED = 11 };

/* Limits the process to what it has now and `bytes` more. */
static void leave(int resource, double bytes) {
    struct rlimit limit;
    CHECK(getrlimit(resource, &limit) == 0);
    limit.rlim_cur = 1024.0 * process_figure(resource == RLIMIT_AS ? "VmSize:" : "VmData:") + bytes;
    CHECK(setrlimit(resource, &limit) == 0);
}

static void lift(int resource) {
    struct rlimit limit;
    CHECK(getrlimit(resource, &limit) == 0);
    limit.rlim_cur = limit.rlim_max;
    CHECK(setrlimit(resource, &limit) == 0);
}

/* The fingerprint of the first child that solved, which all must repeat. */
static unsigned long long *first_answer;

static int repeats(const freepath_problem *lp) {
    if (*first_answer == 0) *first_answer = fingerprint(lp);
    return freepath_get_status(lp) == FREEPATH_OPTIMAL && fingerprint(lp) == *first_answer;
}

/* Solves in a child, which starts with no buffer or heap from an earlier solve. */
static int solve_with_room(freepath_problem *lp, int resource, double bytes) {
    int status;
    const pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        leave(resource, bytes);
        status = freepath_solve(lp);
        lift(resource);
        if (status == FREEPATH_OK) _exit(repeats(lp) ? SOLVED : 1);
        NO_MEMORY(status, "out of memory");
        _exit(freepath_get_status(lp) == FREEPATH_NOT_SOLVED ? WAS_REFUSED : 1);
    }
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status));
    CHECK(WEXITSTATUS(status) == SOLVED || WEXITSTATUS(status) == WAS_REFUSED);
    return WEXITSTATUS(status);
}

static void a_solve_is_refused_until_it_fits(freepath_problem *lp, int resource) {
    double bytes = MEGABYTE;
    OK(freepath_set_option_int(lp, "threads", 8));
    CHECK(solve_with_room(lp, resource, 0) == WAS_REFUSED);
    while (solve_with_room(lp, resource, bytes) == WAS_REFUSED) CHECK((bytes *= 1.1) < 60 * MEGABYTE);
    /* With more room it starts threads, but no more than fit. */
    for (int i = 0; i < 4; i++) CHECK(solve_with_room(lp, resource, bytes *= 3.3) == SOLVED);
}

/* In a child, so that each attempt starts from the same heap. */
static int file_call_with_room(int (*call)(freepath_problem *, const char *), freepath_problem *lp,
                               const char *path, double bytes) {
    int status;
    const pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) leave(RLIMIT_AS, bytes), _exit(call(lp, path));
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status));
    CHECK(WEXITSTATUS(status) == FREEPATH_OK || WEXITSTATUS(status) == FREEPATH_ERROR_MEMORY);
    return WEXITSTATUS(status);
}

static void a_file_is_refused_until_it_fits(freepath_problem *lp, const char *path) {
    for (int reading = 0; reading <= 1; reading++) {
        double bytes = MEGABYTE / 2;
        while (file_call_with_room(reading ? freepath_read : freepath_write, lp, path, bytes) != FREEPATH_OK)
            CHECK((bytes *= 1.3) < 1e9);
        CHECK(bytes > MEGABYTE);
    }
}

/* The normal equations of one column in all of 30,000 rows are dense, and take gigabytes. */
static void a_dense_pattern_is_refused(void) {
    enum { ROWS = 30000 };
    freepath_problem *lp = freepath_create();
    OK(freepath_add_cols(lp, 1 + ROWS, NULL, NULL, NULL, NULL, NULL, NULL));
    for (int i = 1; i <= ROWS; i++)
        OK(freepath_add_rows(lp, 1, DOUBLES(1), NULL, INTS(0, 2), INTS(0, i), DOUBLES(1, 1)));
    OK(freepath_set_option(lp, "presolve", "off"));
    OK(freepath_set_option(lp, "dense_columns", "off"));
    CHECK(solve_with_room(lp, RLIMIT_AS, 150.0 * MEGABYTE) == WAS_REFUSED);
    OK(freepath_set_option_int(lp, "memory_limit", 100));
    NO_MEMORY(freepath_solve(lp), "the pattern of the Newton equations is too large, as memory_limit is 100");
    freepath_free(lp);
}

static void a_factor_that_will_not_fit_names_the_way_out(void) {
    freepath_problem *lp = grid_model(20);
    int megabytes = 1;
    OK(freepath_set_option(lp, "system", "normal"));
    do {
        OK(freepath_set_option_int(lp, "memory_limit", megabytes++));
        NO_MEMORY(freepath_solve(lp), "out of memory");
    } while (!strstr(freepath_last_error(lp), "the factor needs"));
    NO_MEMORY(FREEPATH_ERROR_MEMORY, "freepath-mpi can share it among machines");
    freepath_free(lp);
}

static void huge_counts_are_refused(void) {
    freepath_problem *lp = small_model();
    leave(RLIMIT_AS, 64.0 * MEGABYTE);
    for (int count = INT_MAX - 4; count > 8000000; count /= 2) {
        NO_MEMORY(freepath_add_rows(lp, count, NULL, NULL, NULL, NULL, NULL), "the model needs");
        NO_MEMORY(freepath_add_cols(lp, count, NULL, NULL, NULL, NULL, NULL, NULL), "the model needs");
    }
    check_small_model(lp);
    /* The refused calls kept nothing. */
    OK(freepath_add_cols(lp, 800000, NULL, NULL, NULL, NULL, NULL, NULL));
    CHECK(freepath_clone(lp) == NULL);
    NO_MEMORY(FREEPATH_ERROR_MEMORY, "the copy needs");
    NO_MEMORY(freepath_solve(lp), "the limits of the process");
    lift(RLIMIT_AS);
    freepath_free(lp);
}

/* With no limit set, Linux would grant each of the arrays of so many columns, and kill the host as they
 * fill. Were the call to get that far, the bad `start` would still stop it before any page is touched. */
static void more_than_the_machine_has_is_refused(void) {
    freepath_problem *lp = small_model();
    struct sysinfo machine;
    double count;
    int *start;
    CHECK(sysinfo(&machine) == 0);
    count = (double)(machine.totalram + machine.totalswap) * machine.mem_unit / 60;
    if (count < INT_MAX - 4 && (start = calloc(count + 1, sizeof *start)) != NULL) {
        start[0] = -1;
        NO_MEMORY(freepath_add_cols(lp, count, NULL, NULL, NULL, start, NULL, NULL), "the model needs");
        free(start);
    }
    freepath_free(lp);
}

/* A chain of all the blocks that the heap can give. */
static void **taken;

static void fill_the_heap(void) {
    void **block;
    for (size_t size = 4096; size >= sizeof *block; size -= sizeof *block)
        while ((block = malloc(size)) != NULL) *block = taken, taken = block;
}

#define STARVED(call) NO_MEMORY((fill_the_heap(), call), "out of memory")

static void a_full_heap_is_survived(void) {
    freepath_problem *lp = small_model();
    int count;
    leave(RLIMIT_AS, 0);
    STARVED(freepath_add_cols(lp, 1, NULL, NULL, NULL, INTS(0, 1), INTS(0), DOUBLES(1)));
    STARVED(freepath_add_rows(lp, 1, NULL, NULL, INTS(0, 1), INTS(0), DOUBLES(1)));
    STARVED(freepath_set_cost_bulk(lp, 1, NULL, DOUBLES(1)));
    STARVED(freepath_delete_rows(lp, 1, INTS(0)));
    STARVED(freepath_set_col_name(lp, 0, "a"));
    STARVED(freepath_get_row(lp, 0, &count, NULL, NULL, 0));
    STARVED(freepath_solve(lp));
    CHECK(freepath_create() == NULL && freepath_clone(lp) == NULL);
    for (void **next; taken != NULL; taken = next) next = *taken, free(taken);
    lift(RLIMIT_AS);
    check_small_model(lp);
    freepath_free(lp);
}

int main(void) {
    freepath_problem *lp = grid_model(16);
    first_answer = mmap(NULL, sizeof *first_answer, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    a_solve_is_refused_until_it_fits(lp, RLIMIT_AS);
    a_solve_is_refused_until_it_fits(lp, RLIMIT_DATA);
    a_file_is_refused_until_it_fits(lp, "grid.mps");
    a_file_is_refused_until_it_fits(lp, "grid.lp.gz");
    OK(freepath_set_option_int(lp, "memory_limit", 1));
    NO_MEMORY(freepath_solve(lp), "but memory_limit is 1.0 MB");
    freepath_free(lp);
    a_full_heap_is_survived();
    huge_counts_are_refused();
    more_than_the_machine_has_is_refused();
    a_dense_pattern_is_refused();
    a_factor_that_will_not_fit_names_the_way_out();
    return 0;
}

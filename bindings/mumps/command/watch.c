#include "watch.h"

#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <time.h>

/* Seconds between looks at the signal and the clock. */
static const double GLANCE = 0.02;
/* An order gets these seconds to finish after a stop, so that the ranks can end in good order. After a signal that
 * must leave most of mpirun's second for the solution file. */
static const double SIGNAL_GRACE = 0.1, TIME_LIMIT_GRACE = 1;
/* Programs such as `timeout` deliver one interrupt twice. Two within these milliseconds count as one. */
static const long long ECHO = 200;

atomic_int stop_signal;
static atomic_llong first_signal_milliseconds;
static double deadline = INFINITY;

/* The work of the second thread. It is static, as it may outlive the call that began it. */
static struct {
    Team *team;
    Order order;
    Outcome outcome;
    pthread_t thread;
    bool is_abandoned;
} errand;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void on_signal(int number) {
    const long long milliseconds = (long long)(1e3 * now());
    if (!stop_signal) {
        first_signal_milliseconds = milliseconds;
        stop_signal = number;
    } else if (number == SIGINT && milliseconds - first_signal_milliseconds > ECHO) {
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
}

/* mpirun passes Ctrl-C on as SIGTERM, and SIGUSR1 as it is, with no kill to follow. */
static void catch_signals(void) {
    const int numbers[] = {SIGINT, SIGTERM, SIGUSR1};
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++) {
        struct sigaction earlier, action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
        sigaction(numbers[k], NULL, &earlier);
        /* A shell starts a background job with Ctrl-C ignored, and so it stays. */
        if (earlier.sa_handler != SIG_IGN) sigaction(numbers[k], &action, NULL);
    }
}

static int on_progress(void *user, int iteration, const double *figures, int count) {
    (void)user, (void)iteration, (void)figures, (void)count;
    return stop_signal;
}

/* Where MPI allows no second thread, or there is no room for one, the first must do the work. */
static bool start_errand(void *(*work)(void *)) {
    int level;
    MPI_Query_thread(&level);
    return level >= MPI_THREAD_SERIALIZED && pthread_create(&errand.thread, NULL, work, NULL) == 0;
}

static bool errand_ends_soon(void) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    const long nanoseconds = until.tv_nsec + (long)(1e9 * GLANCE);
    until = (struct timespec){until.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
    return pthread_timedjoin_np(errand.thread, NULL, &until) == 0;
}

static bool is_overdue(void) {
    const bool after_signal = stop_signal && now() > 1e-3 * (double)first_signal_milliseconds + SIGNAL_GRACE;
    return after_signal || now() > deadline + TIME_LIMIT_GRACE;
}

static void *give_order(void *unused) {
    errand.outcome = team_order(errand.team, &errand.order);
    return unused;
}

static Outcome dispatch(Team *team, const Order *order) {
    errand.team = team;
    errand.order = *order;
    if (!start_errand(give_order)) return team_order(team, order);
    while (!errand_ends_soon()) {
        errand.is_abandoned = is_overdue();
        if (errand.is_abandoned) return (Outcome){.code = STOPPED};
    }
    return errand.outcome;
}

Outcome lead_watched(Team *team, freepath_problem *problem, const char *out_of_core) {
    double time_limit = INFINITY;
    freepath_get_option_double(problem, "time_limit", &time_limit);
    deadline = now() + time_limit;
    freepath_set_progress_callback(problem, on_progress, NULL);
    catch_signals();
    return lead(team, problem, out_of_core, dispatch);
}

bool is_order_abandoned(void) {
    return errand.is_abandoned;
}

static void *serve(void *unused) {
    team_serve(errand.team);
    return unused;
}

void serve_watched(Team *team) {
    catch_signals();
    errand.team = team;
    if (!start_errand(serve)) {
        team_serve(team);
        return;
    }
    /* A kill may follow the signal, and must not leave the factor's files behind. */
    while (!errand_ends_soon())
        if (stop_signal) scratch_remove(&team->scratch);
}

/* The freepath-mpi command: rank 0 reads a model, solves it and reports, while the others serve. */
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "../room.h"
#include "arguments.h"
#include "exit.h"
#include "report.h"
#include "watch.h"

static Outcome outcome_of(const freepath_problem *problem, int code) {
    return code ? failure(code, "%s", freepath_last_error(problem)) : SUCCESS;
}

/* Notices come through the log, and are shown whatever its level. */
static Outcome read_model(freepath_problem *problem, const char *file) {
    int level = 0;
    freepath_get_option_int(problem, "log", &level);
    freepath_set_option_int(problem, "log", 1);
    freepath_set_log_callback(problem, print_notice, NULL);
    const Outcome outcome = outcome_of(problem, freepath_read(problem, file));
    freepath_set_option_int(problem, "log", level);
    freepath_set_log_callback(problem, print_line, NULL);
    return outcome;
}

static bool lacks_its_basis(const freepath_problem *problem) {
    char crossover[8] = "";
    freepath_get_option(problem, "crossover", crossover, sizeof crossover, NULL);
    return freepath_get_status(problem) == FREEPATH_OPTIMAL && strcmp(crossover, "on") == 0
        && freepath_get_basis(problem, NULL, 0, NULL, 0) == FREEPATH_ERROR_NOT_AVAILABLE;
}

static int solve_and_report(Team *team, const Job *job, freepath_problem *problem) {
    if (!job->quiet) print_size(problem, job->file, team->ranks);
    const Outcome solved = lead_watched(team, problem, job->out_of_core);
    if (solved.code && !(statistic(problem, "iterations") > 0)) return exit_for_error(solved);

    /* The file comes first, as a kill may be on its way. */
    const Outcome written = outcome_of(problem, job->solution ? freepath_write_solution(problem, job->solution) : 0);
    if (!job->quiet) print_summary(problem);
    if (job->stats && !job->quiet) putchar('\n');
    if (job->stats) print_statistics(problem);
    if (solved.code && written.code) exit_for_error(written);
    if (solved.code || written.code) return exit_for_error(solved.code ? solved : written);
    if (lacks_its_basis(problem))
        return exit_for_error(
            failure(FREEPATH_ERROR_NOT_AVAILABLE, "there is no basis: crossover did not reach a vertex"));
    return exit_for_status(freepath_get_status(problem));
}

static int run(Team *team, char **words, Job *job, freepath_problem *problem) {
    if (!problem) return exit_for_error(failure(FREEPATH_ERROR_MEMORY, "out of memory"));
    Outcome outcome = parse_arguments(words, job, problem);
    if (job->wants_help) print_help(problem);
    if (job->wants_version) printf("freepath-mpi %s\n", freepath_version());
    if (job->wants_help || job->wants_version) return 0;
    if (!outcome.code) outcome = read_model(problem, job->file);
    return outcome.code ? exit_for_error(outcome) : solve_and_report(team, job, problem);
}

/* Collective. */
static void report_memory(const Team *team, bool is_wanted) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    const double own = 1024.0 * (double)usage.ru_maxrss / MEGABYTE;
    const double as_other = team->rank == LEADER ? 0 : own;
    double largest_other = 0;
    MPI_Reduce(&as_other, &largest_other, 1, MPI_DOUBLE, MPI_MAX, LEADER, team->comm);
    if (!is_wanted) return;
    print_figure("rank_0_megabytes", own);
    print_figure("other_rank_megabytes", largest_other);
}

static void prepare_process(void) {
    /* Without mpirun, Open MPI need not start a daemon. */
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
#ifdef M_ARENA_MAX
    /* A heap for each thread would take much of a `ulimit -v`. */
    mallopt(M_ARENA_MAX, 1);
#endif
    /* If the reader of a pipe leaves, the solution file is still written. */
    signal(SIGPIPE, SIG_IGN);
    setvbuf(stdout, NULL, _IOLBF, 0);
}

int main(int count, char **words) {
    int level, code = 0;
    Team team;
    Job job = {0};
    prepare_process();
    MPI_Init_thread(&count, &words, MPI_THREAD_SERIALIZED, &level);
    team_form(&team, MPI_COMM_WORLD, &stop_signal);
    if (team.rank == LEADER) {
        freepath_problem *problem = freepath_create();
        code = run(&team, words + 1, &job, problem);
        job.stats &= freepath_get_status(problem) > FREEPATH_NOT_SOLVED;
        if (is_order_abandoned()) {
            /* When a rank leaves without MPI_Finalize, the launcher ends the others. */
            scratch_remove(&team.scratch);
            _exit(code);
        }
        freepath_free(problem);
        team_dismiss(&team);
    } else {
        serve_watched(&team);
    }
    report_memory(&team, job.stats);
    team_free(&team);
    MPI_Finalize();
    return code;
}

#include "report.h"

#include <math.h>
#include <stdio.h>

void print_line(void *user, const char *line) {
    (void)user;
    puts(line);
}

void print_notice(void *user, const char *line) {
    (void)user;
    fprintf(stderr, "notice: %s\n", line);
}

static void print_count(int count, const char *noun, const char *after) {
    printf("%d %s%s%s", count, noun, count == 1 ? "" : "s", after);
}

void print_size(const freepath_problem *problem, const char *file, int ranks) {
    printf("%s: ", file);
    print_count(freepath_num_rows(problem), "row", ", ");
    print_count(freepath_num_cols(problem), "column", ", ");
    print_count(freepath_num_nonzeros(problem), "nonzero", ", on ");
    print_count(ranks, "rank", "\n");
}

double statistic(const freepath_problem *problem, const char *name) {
    double value = NAN;
    freepath_get_stat(problem, name, &value);
    return value;
}

void print_summary(const freepath_problem *problem) {
    const int status = freepath_get_status(problem);
    double objective = NAN;
    freepath_get_objective(problem, &objective);
    printf("\nStatus           %s\n", freepath_status_name(status));
    if (status == FREEPATH_INFEASIBLE || status == FREEPATH_UNBOUNDED) puts("Objective        none");
    else printf("Objective        %.12g%s\n", objective, status == FREEPATH_OPTIMAL ? "" : " (at the best point found)");
    printf("Primal residual  %.1e\n", statistic(problem, "primal_residual"));
    printf("Dual residual    %.1e\n", statistic(problem, "dual_residual"));
    printf("Gap              %.1e\n", statistic(problem, "gap"));
    printf("Iterations       %.0f\n", statistic(problem, "iterations"));
    printf("Time             %.3f s\n", statistic(problem, "seconds"));
}

void print_figure(const char *name, double value) {
    printf("%-22s  %.12g\n", name, value);
}

void print_statistics(const freepath_problem *problem) {
    int base = 0;
    freepath_get_option_int(problem, "index_base", &base);
    for (int index = 0; index < freepath_num_stats(); index++) {
        char name[64];
        if (!freepath_get_stat_info(problem, base + index, FREEPATH_INFO_NAME, name, sizeof name, NULL))
            print_figure(name, statistic(problem, name));
    }
}

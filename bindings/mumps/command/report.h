/* What the command prints. */
#pragma once

#include <freepath.h>

/* Log callbacks, for standard output and for standard error. */
void print_line(void *user, const char *line);
void print_notice(void *user, const char *line);

void print_size(const freepath_problem *problem, const char *file, int ranks);
void print_summary(const freepath_problem *problem);
void print_statistics(const freepath_problem *problem);
void print_figure(const char *name, double value);

/* NaN if there is none. */
double statistic(const freepath_problem *problem, const char *name);

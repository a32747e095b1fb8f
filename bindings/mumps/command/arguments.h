/* Turns the command line into a job. */
#pragma once

#include <stdbool.h>

#include "../outcome.h"

typedef struct {
    const char *file, *solution, *out_of_core;
    bool quiet, stats, wants_help, wants_version;
} Job;

/* The solver's options go to `problem`. */
Outcome parse_arguments(char **words, Job *job, freepath_problem *problem);

void print_help(const freepath_problem *problem);

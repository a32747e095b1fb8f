#include "arguments.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "exit.h"

#define USAGE(format, ...) failure(FREEPATH_ERROR_ARGUMENT, format "\nTry 'freepath-mpi --help'.", __VA_ARGS__)

/* The library is silent by default; a command is expected to show its progress. */
static const char DEFAULT_LOG[] = "1";

static bool same(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static void replace(char *text, char old, char new) {
    while ((text = strchr(text, old))) *text = new;
}

static bool take_switch(const char *word, Job *job) {
    if (same(word, "-h") || same(word, "--help")) return job->wants_help = true;
    if (same(word, "-V") || same(word, "-v") || same(word, "--version")) return job->wants_version = true;
    if (same(word, "-q") || same(word, "--quiet")) return job->quiet = true;
    if (same(word, "--stats")) return job->stats = true;
    return false;
}

/* Takes --NAME=VALUE or --NAME VALUE, and leaves `words` at the last word of it. */
static Outcome take_option(char ***words, Job *job, freepath_problem *problem, bool *has_log) {
    const char *flag = **words;
    const int length = (int)strcspn(flag, "=");
    char name[64];
    snprintf(name, sizeof name, "%.*s", length - 2, flag + 2);
    replace(name, '-', '_');
    const char **path = same(name, "solution") ? &job->solution : same(name, "out_of_core") ? &job->out_of_core : NULL;
    if (flag[1] != '-' || (!path && freepath_get_option(problem, name, NULL, 0, NULL)))
        return USAGE("unknown option '%s'", flag);

    const char *value = flag[length] ? flag + length + 1 : *++*words;
    if (!value) return USAGE("%s needs a value", flag);
    if (!path) {
        *has_log |= same(name, "log");
        return freepath_set_option(problem, name, value) ? USAGE("%s", freepath_last_error(problem)) : SUCCESS;
    }
    if (*path) return USAGE("%.*s is given twice", length, flag);
    if (!value[0] || value[0] == '-') return USAGE("%.*s needs a path, not '%s'", length, flag, value);
    *path = value;
    return SUCCESS;
}

/* Finds out before a long solve that its answer would be lost, or would overwrite the model. */
static Outcome check_solution_path(const Job *job) {
    struct stat solution, model;
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", job->solution);
    if (stat(job->solution, &solution) != 0) {
        if (errno == ENOENT && access(dirname(copy), W_OK) == 0) return SUCCESS;
        return failure(FREEPATH_ERROR_IO, "%s: cannot write: %s", job->solution, strerror(errno));
    }
    if (S_ISDIR(solution.st_mode))
        return failure(FREEPATH_ERROR_IO, "%s: cannot write: it is a directory", job->solution);
    if (stat(job->file, &model) == 0 && model.st_dev == solution.st_dev && model.st_ino == solution.st_ino)
        return USAGE("the solution would overwrite the model %s", job->solution);
    return SUCCESS;
}

Outcome parse_arguments(char **words, Job *job, freepath_problem *problem) {
    bool has_log = false, takes_flags = true;
    for (; *words; words++) {
        const char *word = *words;
        if (!takes_flags || word[0] != '-' || !word[1]) {
            if (job->file) return USAGE("unexpected argument '%s'", word);
            job->file = word;
        } else if (same(word, "--")) {
            takes_flags = false;
        } else if (!take_switch(word, job)) {
            const Outcome outcome = take_option(&words, job, problem, &has_log);
            if (outcome.code) return outcome;
        }
        if (job->wants_help || job->wants_version) return SUCCESS;
    }
    if (!job->file) return USAGE("%s", "no model file is given");
    if (!has_log && !job->quiet) freepath_set_option(problem, "log", DEFAULT_LOG);
    return job->solution ? check_solution_path(job) : SUCCESS;
}

void print_help(const freepath_problem *problem) {
    puts("Solves the linear program in a model file, with its factor shared among MPI ranks.\n\n"
         "Usage: mpirun -n N freepath-mpi FILE [OPTIONS]\n\n"
         "Options:\n"
         "  --solution FILE        Write the solution: JSON if FILE ends in .json, otherwise text\n"
         "  --out-of-core DIR      Keep each rank's share of the factor in files under DIR\n"
         "  --stats                Print every statistic of the solve, and the ranks' peak memory\n"
         "  --quiet                Print no size, log or summary; notices and errors remain\n"
         "  --help                 Print this help\n"
         "  --version              Print the version\n\n"
         "Solver options, as --NAME VALUE or --NAME=VALUE, with dashes or underscores:");
    int base = 0;
    freepath_get_option_int(problem, "index_base", &base);
    for (int option = base; option < base + freepath_num_options(); option++) {
        char fields[FREEPATH_INFO_DEFAULT + 1][512] = {""};
        for (int field = 0; field <= FREEPATH_INFO_DEFAULT; field++)
            freepath_get_option_info(problem, option, field, fields[field], sizeof fields[field], NULL);
        char *name = fields[FREEPATH_INFO_NAME];
        replace(name, '_', '-');
        printf("  --%s: %s (default %s)\n      %s\n", name, fields[FREEPATH_INFO_VALUES],
               same(name, "log") ? DEFAULT_LOG : fields[FREEPATH_INFO_DEFAULT], fields[FREEPATH_INFO_HELP]);
    }
    puts("\nExit codes:");
    print_exit_codes();
}

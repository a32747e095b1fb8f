#include "settings.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value ? value : "";
}

/* Only once, as a program may make a million calls. */
static void complain(const char *name, const char *fault) {
    static atomic_flag has_complained = ATOMIC_FLAG_INIT;
    if (!atomic_flag_test_and_set(&has_complained))
        fprintf(stderr, "freepath-glpk: %s: %s; leaving the calls to GLPK\n", name, fault);
}

Mode chosen_mode(void) {
    const char *name = "FREEPATH_GLPK_MODE", *mode = variable(name);
    if (!*mode || !strcmp(mode, "auto")) return MODE_AUTO;
    if (!strcmp(mode, "always")) return MODE_ALWAYS;
    if (strcmp(mode, "never")) complain(name, "must be auto, always or never");
    return MODE_NEVER;
}

bool set_chosen_options(freepath_problem *lp) {
    const char *name = "FREEPATH_GLPK_OPTIONS", *separators = " \t\n,", *fault = NULL;
    char *text = strdup(variable(name)), *rest;
    if (!text) return false;
    for (char *word = strtok_r(text, separators, &rest); word && !fault; word = strtok_r(NULL, separators, &rest)) {
        char *equals = strchr(word, '=');
        if (!equals) {
            fault = "each option must be NAME=VALUE";
        } else {
            *equals = '\0';
            if (freepath_set_option(lp, word, equals + 1)) fault = freepath_last_error(lp);
        }
    }
    if (fault) complain(name, fault);
    free(text);
    return !fault;
}

void trace(const char *function, const char *reason) {
    const char *wanted = variable("FREEPATH_GLPK_TRACE");
    if (!*wanted || !strcmp(wanted, "0")) return;
    if (reason) fprintf(stderr, "freepath-glpk: %s: GLPK (%s)\n", function, reason);
    else fprintf(stderr, "freepath-glpk: %s: freepath\n", function);
}

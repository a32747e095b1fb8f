/* A rank's own directory for its share of an out-of-core factor. */
#pragma once

#include <stdatomic.h>

#include "outcome.h"

/* MUMPS takes 255 bytes, and the directory's own name needs some. */
enum { LONGEST_SCRATCH_PARENT = 230 };

typedef struct {
    char path[256];
    /* Set once `path` is complete, so that another thread may remove it. */
    atomic_bool is_made;
} Scratch;

Outcome scratch_make(Scratch *scratch, const char *parent, int rank);

/* Removes it with its files, if it is there. */
void scratch_remove(const Scratch *scratch);

/* The Newton equations as MUMPS takes them. Only rank 0 has any. */
#pragma once

#include <dmumps_c.h>
#include <stdbool.h>

/* The entries of a lower triangle, counted from 1; the order of elimination; and a right-hand side. */
typedef struct {
    int size, count;
    MUMPS_INT *rows, *cols, *order;
    double *values, *rhs;
} Equations;

/* Replaces them by some with the pattern of a freepath_analyse_callback. False if memory is short. */
bool equations_set_pattern(Equations *equations, int size, const int *start, const int *index);

void equations_free(Equations *equations);

#include "equations.h"

#include <stdlib.h>

bool equations_set_pattern(Equations *equations, int size, const int *start, const int *index) {
    const int base = start[0], count = start[size] - base;
    equations_free(equations);
    *equations = (Equations){
        .size = size,
        .count = count,
        .rows = calloc(count, sizeof(MUMPS_INT)),
        .cols = calloc(count, sizeof(MUMPS_INT)),
        .order = calloc(size, sizeof(MUMPS_INT)),
        .values = calloc(count, sizeof(double)),
        .rhs = calloc(size, sizeof(double)),
    };
    if (!(equations->rows && equations->cols && equations->order && equations->values && equations->rhs)) {
        equations_free(equations);
        return false;
    }
    for (int col = 0; col < size; col++) {
        equations->order[col] = col + 1;
        for (int at = start[col] - base; at < start[col + 1] - base; at++) {
            equations->rows[at] = index[at] - base + 1;
            equations->cols[at] = col + 1;
        }
    }
    return true;
}

void equations_free(Equations *equations) {
    free(equations->rows);
    free(equations->cols);
    free(equations->order);
    free(equations->values);
    free(equations->rhs);
    *equations = (Equations){0};
}

#include "rays.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The least of weight times a value within the widened bounds. On an infinite side the weight is rounding. */
static double least_product(double weight, double lower, double upper, double tolerance) {
    const double bound = weight > 0 ? lower : upper;
    if (fabs(bound) >= FREEPATH_INFINITY) return 0;
    return weight * bound - fabs(weight) * tolerance * (1 + fabs(bound));
}

/* For the Farkas ray y, y'(Ax) - (A'y)'x is zero, so it is a contradiction if the bounds keep it positive. */
bool is_clearly_infeasible(const Call *call, const freepath_problem *lp, double tol_bnd) {
    const Glpk *glpk = call->glpk;
    glp_prob *problem = call->problem;
    const size_t length = (size_t)call->rows + 1;
    double *ray = calloc(length, sizeof *ray), *value = calloc(length, sizeof *value), margin = 0;
    int *row = calloc(length, sizeof *row);
    if (ray && value && row && !freepath_get_dual_ray(lp, ray + 1, call->rows)) {
        for (int i = 1; i <= call->rows; i++) {
            const double lower = glpk->glp_get_row_lb(problem, i), upper = glpk->glp_get_row_ub(problem, i);
            margin += least_product(ray[i], lower, upper, tol_bnd);
        }
        for (int j = 1; j <= call->cols; j++) {
            const double lower = glpk->glp_get_col_lb(problem, j), upper = glpk->glp_get_col_ub(problem, j);
            double weight = 0;
            for (int k = glpk->glp_get_mat_col(problem, j, row, value); k > 0; k--) weight -= value[k] * ray[row[k]];
            margin += least_product(weight, lower, upper, tol_bnd);
        }
    }
    free(ray);
    free(value);
    free(row);
    return margin > 0;
}

/* A bound of 1e20 or more is finite to GLPK if the variable's type says so, and might stop the ray. */
static bool is_huge(double bound) { return fabs(bound) >= FREEPATH_INFINITY && fabs(bound) < DBL_MAX; }

static bool has_huge_bound(const Call *call) {
    const Glpk *glpk = call->glpk;
    glp_prob *problem = call->problem;
    for (int i = 1; i <= call->rows; i++)
        if (is_huge(glpk->glp_get_row_lb(problem, i)) || is_huge(glpk->glp_get_row_ub(problem, i))) return true;
    for (int j = 1; j <= call->cols; j++)
        if (is_huge(glpk->glp_get_col_lb(problem, j)) || is_huge(glpk->glp_get_col_ub(problem, j))) return true;
    return false;
}

bool is_clearly_unbounded(const Call *call, const freepath_problem *lp, double tol_dj) {
    double *ray = calloc(call->cols, sizeof *ray), slope = 0, doubt = 0;
    if (ray && !freepath_get_primal_ray(lp, ray, call->cols)) {
        for (int j = 0; j < call->cols; j++) {
            const double cost = call->glpk->glp_get_obj_coef(call->problem, j + 1);
            slope += cost * ray[j];
            doubt += fabs(ray[j]) * tol_dj * (1 + fabs(cost));
        }
    }
    free(ray);
    return fabs(slope) > doubt && !has_huge_bound(call);
}

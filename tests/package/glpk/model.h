/* A model that is built around its optimum, and is large enough to be taken over. */
#include <glpk.h>

enum { ROWS = 400, COLS = 800, PER_COL = 8 };

static unsigned seed;

static double uniform(double low, double high) {
    seed = seed * 1664525u + 1013904223u;
    return low + (high - low) * (seed >> 8) / (1 << 24);
}

typedef void SetBounds(glp_prob *lp, int index, int type, double lower, double upper);

/* Gives a row or column bounds of some type around this value, and returns a dual that suits them. */
static double enclose(glp_prob *lp, SetBounds *set, int index, double value, int is_basic) {
    const double room = uniform(1, 5), dual = is_basic ? 0 : uniform(1, 2);
    const int type = GLP_FR + (int)uniform(!is_basic, 5 - is_basic);
    if (is_basic) set(lp, index, type, value - room, value + room);
    else if (type == GLP_UP || (type == GLP_DB && index % 2)) return set(lp, index, type, value - room, value), -dual;
    else set(lp, index, type, value, value + room);
    return dual;
}

/* Its one optimum has the objective `optimum`, with these values of the columns. */
static glp_prob *make_model(int direction, double *optimum, double x[1 + COLS]) {
    const double sign = direction == GLP_MIN ? 1 : -1;
    double activity[1 + ROWS] = {0}, y[1 + ROWS], value[1 + PER_COL];
    int row[1 + PER_COL];
    glp_prob *lp = glp_create_prob();
    seed = 1;
    glp_set_obj_dir(lp, direction);
    glp_set_obj_coef(lp, 0, *optimum = 7);
    glp_add_rows(lp, ROWS);
    glp_add_cols(lp, COLS);
    for (int j = 1; j <= COLS; j++) {
        x[j] = uniform(-3, 3);
        for (int k = 1; k <= PER_COL; k++) {
            row[k] = 1 + (j - 1 + (k - 1) * (1 + j % 7)) % ROWS;
            value[k] = k == 1 ? uniform(8, 9) : uniform(-1, 1);
            activity[row[k]] += value[k] * x[j];
        }
        glp_set_mat_col(lp, j, PER_COL, row, value);
    }
    /* Each row is basic, or else the column that dominates it is. */
    for (int i = 1; i <= ROWS; i++) y[i] = enclose(lp, glp_set_row_bnds, i, activity[i], i % 4 == 0);
    for (int j = 1; j <= COLS; j++) {
        double cost = enclose(lp, glp_set_col_bnds, j, x[j], j <= ROWS && j % 4 != 0);
        for (int k = glp_get_mat_col(lp, j, row, value); k > 0; k--) cost += value[k] * y[row[k]];
        glp_set_obj_coef(lp, j, sign * cost);
        *optimum += sign * cost * x[j];
    }
    return lp;
}

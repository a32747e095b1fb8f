/* Whether freepath's proof would stand at GLPK's tolerance, which is the looser. */
#ifndef RAYS_H
#define RAYS_H

#include "solve.h"

bool is_clearly_infeasible(const Call *call, const freepath_problem *lp, double tol_bnd);
bool is_clearly_unbounded(const Call *call, const freepath_problem *lp, double tol_dj);

#endif

/* The basis and the scale factors of a GLPK problem. */
#ifndef BASIS_H
#define BASIS_H

#include "solve.h"

/* Whether the basis is about that of an earlier solve, and not one that was made afresh. */
bool has_warm_basis(const Call *call, const glp_smcp *parm);

/* Gives the problem freepath's basis. Without one, changes nothing and gives false. */
bool take_basis(const Call *call, const freepath_problem *lp);

/* The copies are GLPK's memory, for glp_free: if its error hook jumps out of the call, glp_free_env frees them. */
int *copy_basis(const Call *call);
void restore_basis(const Call *call, const int *status);
double *copy_scale(const Call *call);
void restore_scale(const Call *call, const double *scale);

#endif

/* When optimised, this jumps to glp_simplex, which then seems to be called by a program that has no GLPK. */
#include <glpk.h>
#include <stddef.h>

int run(void) { return glp_simplex(glp_create_prob(), NULL); }

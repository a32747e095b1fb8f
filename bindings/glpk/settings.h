/* What the user asks for through the environment, which is read at every call. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include <freepath.h>
#include <stdbool.h>

typedef enum { MODE_AUTO, MODE_ALWAYS, MODE_NEVER } Mode;

/* FREEPATH_GLPK_MODE. */
Mode chosen_mode(void);

/* Sets those of FREEPATH_GLPK_OPTIONS. If one is refused, says why and gives false. */
bool set_chosen_options(freepath_problem *lp);

/* With FREEPATH_GLPK_TRACE, says who solved a call: GLPK for this reason, or freepath if it is NULL. */
void trace(const char *function, const char *reason);

#endif

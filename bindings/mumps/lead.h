/* The leader's part: it runs the method, with the team as its factorisation. */
#pragma once

#include "team.h"

/* Gives an order, as `team_order` does. It may return STOPPED with the order unfinished: none follows that. */
typedef Outcome Dispatch(Team *team, const Order *order);

/* Solves, and gives FREEPATH_OK or an error. A NULL `dispatch` stands for `team_order`. */
Outcome lead(Team *team, freepath_problem *problem, const char *out_of_core, Dispatch *dispatch);

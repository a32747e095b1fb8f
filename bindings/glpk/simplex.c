/*
 * glp_simplex. GLPK's own simplex method runs before freepath, and again from freepath's basis. So it is GLPK that
 * checks the input, applies the tolerances and the objective limits, and stores the solution.
 */
#include <limits.h>
#include <math.h>
#include <stddef.h>

#include "basis.h"
#include "rays.h"
#include "settings.h"

/* GLPK's time grows as rows times nonzeros. Below this product it is usually the quicker. */
static const double SMALL_WORK = 2e6;
/* GLPK goes first with this many pivots, which cost a fraction of a solve by freepath. They end an easy model,
   and tell a good basis that the program has set from a crash basis. */
static const int TRIAL_PIVOTS = 100;
/* No code of GLPK's: the call has no answer yet. */
enum { UNANSWERED = -1 };

static const char *reason_to_leave(const Call *call, const glp_smcp *parm, Mode mode) {
    if (mode == MODE_NEVER) return "mode";
    /* GLPK finds the other faults in the trial, which overrides these two. */
    if (parm->msg_lev < GLP_MSG_OFF || parm->msg_lev > GLP_MSG_DBG || parm->tm_lim < 0) return "invalid input";
    if (!call->nonzeros || (mode == MODE_AUTO && (double)call->rows * call->nonzeros < SMALL_WORK))
        return "small model";
    /* A program that sets a limit which the simplex method may well reach expects to be stopped there. */
    if (parm->it_lim < call->rows + call->cols) return "iteration limit";
    if ((mode == MODE_AUTO || call->glpk->is_caller) && !parm->presolve && has_warm_basis(call, parm))
        return "warm start";
    return NULL;
}

static double milliseconds_left(const Call *call, const glp_smcp *parm) {
    return parm->tm_lim == INT_MAX ? INFINITY : fmax(0, parm->tm_lim - elapsed_milliseconds(call));
}

static int run_glpk(const Call *call, glp_smcp parm) {
    parm.tm_lim = (int)fmin(ceil(milliseconds_left(call, &parm)), INT_MAX);
    return call->glpk->glp_simplex(call->problem, &parm);
}

static int run_silently(const Call *call, glp_smcp parm, int pivots) {
    parm.msg_lev = GLP_MSG_OFF;
    if (pivots < parm.it_lim) parm.it_lim = pivots;
    return run_glpk(call, parm);
}

static bool limit_time(const Call *call, const glp_smcp *parm, freepath_problem *lp) {
    double chosen;
    return !freepath_get_option_double(lp, "time_limit", &chosen)
        && !freepath_set_option_double(lp, "time_limit", fmin(chosen, milliseconds_left(call, parm) / 1e3));
}

/* Gives 0 once an optimal basis is set, or the presolver's code for a model with no optimum. Without the presolver
   such a model must end on the basis that shows it, which is GLPK's to find. */
static int run_freepath(Call *call, const glp_smcp *parm) {
    int code = UNANSWERED;
    freepath_problem *lp = load_model(call);
    if (lp && !freepath_set_option(lp, "crossover", "on") && limit_time(call, parm, lp)) {
        const int status = solve_model(call, lp);
        if (status == FREEPATH_OPTIMAL && take_basis(call, lp)) code = 0;
        if (status == FREEPATH_INFEASIBLE && parm->presolve && is_clearly_infeasible(call, lp, parm->tol_bnd))
            code = GLP_ENOPFS;
        if (status == FREEPATH_UNBOUNDED && parm->presolve && is_clearly_unbounded(call, lp, parm->tol_dj))
            code = GLP_ENODFS;
    }
    freepath_free(lp);
    /* Scripts look for this line. */
    if (code > 0 && parm->msg_lev >= GLP_MSG_ALL)
        call->glpk->glp_printf("PROBLEM HAS NO %s FEASIBLE SOLUTION\n", code == GLP_ENOPFS ? "PRIMAL" : "DUAL");
    return code;
}

static int finish(const Call *call, glp_smcp parm) {
    if (call->glpk->glp_factorize(call->problem)) return UNANSWERED;
    parm.presolve = GLP_OFF;
    const int code = run_glpk(call, parm);
    const bool disagrees = code == 0 && call->glpk->glp_get_status(call->problem) != GLP_OPT;
    return code == GLP_EFAIL || disagrees ? UNANSWERED : code;
}

/* GLPK's presolver would discard the basis. What else it does is kept: it scales, and stores only an optimum. */
static int finish_as_presolver(const Call *call, glp_smcp parm) {
    const Glpk *glpk = call->glpk;
    double *scale = copy_scale(call);
    const int was_on = glpk->glp_term_out(GLP_OFF);
    glpk->glp_scale_prob(call->problem, GLP_SF_AUTO);
    glpk->glp_term_out(was_on);
    const int code = finish(call, parm);
    restore_scale(call, scale);
    glpk->glp_free(scale);
    /* At a limit, a presolved run that stops at once makes the solution undefined. */
    if (code > 0) run_silently(call, parm, 0);
    return code;
}

/* A trial that ends the call is run again for GLPK's messages, unless the time limit might then cost the answer. */
static bool should_repeat_aloud(const Call *call, const glp_smcp *parm, int code) {
    const bool has_time = milliseconds_left(call, parm) > 2 * elapsed_milliseconds(call);
    return parm->msg_lev != GLP_MSG_OFF && (has_time || code == GLP_ETMLIM);
}

static int take_over(Call *call, const glp_smcp *parm, Mode mode) {
    const Glpk *glpk = call->glpk;
    const int pivots_before = glpk->glp_get_it_cnt(call->problem);
    int *first_basis = copy_basis(call);
    const char *reason = "ended in the trial";

    int code = run_silently(call, *parm, mode == MODE_ALWAYS ? 0 : TRIAL_PIVOTS);
    if (code == GLP_EITLIM || code == GLP_EFAIL) {
        glpk->glp_set_it_cnt(call->problem, pivots_before);
        code = run_freepath(call, parm);
        reason = code == 0 ? "basis refused" : "no answer from freepath";
        if (code == 0) code = parm->presolve ? finish_as_presolver(call, *parm) : finish(call, *parm);
        if (code != UNANSWERED) reason = NULL;
    } else if (should_repeat_aloud(call, parm, code)) {
        code = UNANSWERED;
    }
    if (code == UNANSWERED) {
        restore_basis(call, first_basis);
        glpk->glp_set_it_cnt(call->problem, pivots_before);
        code = run_glpk(call, *parm);
    }
    glpk->glp_free(first_basis);
    trace("glp_simplex", reason);
    return code;
}

int glp_simplex(glp_prob *problem, const glp_smcp *given) {
    const Glpk *glpk = glpk_of(__builtin_return_address(0));
    if (!glpk) return GLP_EFAIL;
    const char *reason = "old version";
    if (glpk->is_complete) {
        glp_smcp parm;
        if (given) parm = *given;
        else glpk->glp_init_smcp(&parm);
        Call call = begin_call(glpk, problem);
        call.msg_lev = parm.msg_lev;
        call.out_frq = parm.out_frq;
        call.out_dly = parm.out_dly;
        const Mode mode = chosen_mode();
        reason = reason_to_leave(&call, &parm, mode);
        if (!reason) return take_over(&call, &parm, mode);
    }
    trace("glp_simplex", reason);
    return glpk->glp_simplex(problem, given);
}

"""One solve by another open solver, at its default tolerances and without crossover."""

from time import perf_counter

import clarabel  # type: ignore[import-not-found]
import highspy
import numpy as np
from models import Lp
from scipy import sparse
from solvers import Options, Result

TITLES = {"hipo": "HiPO", "ipx": "IPX", "clarabel": "Clarabel"}
CLARABEL_VERDICTS = {"Solved": "optimal", "PrimalInfeasible": "infeasible", "DualInfeasible": "unbounded"}


def solve(peer: str, lp: Lp, options: Options) -> Result:
    if peer == "clarabel":
        return solve_with_clarabel(lp, int(options["threads"]))
    return solve_with_highs(lp, {"solver": peer, "run_crossover": "off", **options})


def highs_holding(lp: Lp, options: Options) -> highspy.Highs:
    highs = highspy.Highs()
    highs.silent()
    for name, value in options.items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise RuntimeError(f"HiGHS does not take {name}={value}")
    sizes = len(lp.cost), len(lp.row_lower), len(lp.value)
    sense = highspy.ObjSense.kMaximize if lp.maximize else highspy.ObjSense.kMinimize
    layout = int(highspy.MatrixFormat.kColwise), int(sense), lp.offset
    vectors = lp.cost, lp.lower, lp.upper, lp.row_lower, lp.row_upper
    continuous = np.zeros(len(lp.cost), np.int32)
    passed = highs.passModel(*sizes, *layout, *vectors, lp.start, lp.index, lp.value, continuous)
    if passed == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS does not take the model")
    return highs


def solve_with_highs(lp: Lp, options: Options) -> Result:
    highs = highs_holding(lp, options)
    start = perf_counter()
    highs.run()
    seconds = perf_counter() - start
    status, info = highs.modelStatusToString(highs.getModelStatus()).lower(), highs.getInfo()
    return Result(status, seconds, max(0, info.ipm_iteration_count), info.objective_function_value)


def solve_with_clarabel(lp: Lp, threads: int) -> Result:
    """Its form is Gx + s = h, with s zero for an equation and nonnegative for each other finite bound."""
    cols, (lower, upper) = len(lp.cost), lp.box()
    bounded = sparse.vstack([sparse.identity(cols), lp.matrix()], format="csr")
    fixed = lower == upper
    parts = [
        (fixed, 1, upper),
        (~fixed & (upper < np.inf), 1, upper),
        (~fixed & (lower > -np.inf), -1, lower),
    ]
    g = sparse.vstack([sign * bounded[chosen] for chosen, sign, _ in parts], format="csc")
    h = np.concatenate([sign * side[chosen] for chosen, sign, side in parts])
    equations = int(fixed.sum())
    cones = [clarabel.ZeroConeT(equations), clarabel.NonnegativeConeT(len(h) - equations)]
    no_hessian, settings = sparse.csc_matrix((cols, cols)), clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = threads
    # Its constructor scales and orders, which the others do in their solve call.
    start = perf_counter()
    solution = clarabel.DefaultSolver(no_hessian, lp.sign * lp.cost, g, h, cones, settings).solve()
    seconds, status = perf_counter() - start, str(solution.status)
    objective = lp.sign * solution.obj_val + lp.offset
    return Result(CLARABEL_VERDICTS.get(status, status), seconds, solution.iterations, objective)

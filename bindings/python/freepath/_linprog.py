"""The interface of `scipy.optimize.linprog`."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ._convert import Matrix, Vector, compressed, reals, vector
from ._problem import Problem
from ._solution import Solution

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex", "simplex")
_RENAMED = {"maxiter": "iteration_limit", "disp": "log"}
_TOLERANCES = (
    "tol",
    "primal_feasibility_tolerance",
    "dual_feasibility_tolerance",
    "ipm_optimality_tolerance",
)
_OUTCOMES = {
    "optimal": (0, "Optimization terminated successfully."),
    "iteration_limit": (1, "Iteration limit reached."),
    "time_limit": (1, "Time limit reached."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
}
_TROUBLE = (4, "The iterations stalled short of the tolerance.")


def linprog(
    c: ArrayLike,
    A_ub: Matrix | None = None,
    b_ub: ArrayLike | None = None,
    A_eq: Matrix | None = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str | None = None,
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> OptimizeResult[Any]:
    """Minimises c'x subject to A_ub x <= b_ub, A_eq x = b_eq and `bounds`, as `scipy.optimize.linprog` does.

    Any of SciPy's names for `method` is accepted and changes nothing. `options` takes SciPy's `maxiter`,
    `disp`, `presolve`, `time_limit` and tolerances, and every option of freepath.
    """
    if method is not None and method.lower() not in _METHODS:
        raise ValueError(f"unknown method {method!r}; freepath's own methods go in options")
    if callback is not None:
        raise NotImplementedError("freepath.linprog takes no callback")
    if integrality is not None and np.any(integrality):
        raise ValueError("freepath has no integer variables: leave out integrality to solve the relaxation")
    if x0 is not None:
        _warn("x0 is not used")

    cost = _flat("c", c)
    inequalities, below = _rows("ub", A_ub, b_ub, cost.size)
    equations, equal = _rows("eq", A_eq, b_eq, cost.size)
    lower, upper = _bounds(bounds, cost.size)
    problem = Problem(cost, lower=lower, upper=upper)
    problem.add_rows(inequalities, upper=below)
    problem.add_rows(equations, lower=equal, upper=equal)

    given = {name: value for name, value in (options or {}).items() if value is not None}
    if tolerances := [given.pop(name) for name in _TOLERANCES if name in given]:
        problem.options["tolerance"] = min(tolerances)
    for name, value in given.items():
        if (own := _RENAMED.get(name, name)) in problem.options:
            problem.options[own] = value
        else:
            _warn(f"the option {name!r} is not used")
    return _result(problem.solve(), below, equal, lower, upper)


def _warn(message: str) -> None:
    # scipy.optimize is slow to import, and only linprog needs it.
    from scipy.optimize import OptimizeWarning

    warnings.warn(message, OptimizeWarning, stacklevel=3)


def _flat(name: str, values: ArrayLike) -> Vector:
    """SciPy takes a vector in any shape that has one long axis."""
    array = vector(name, np.atleast_1d(reals(name, values).squeeze()))
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must not hold inf, nan or None")
    return array


def _rows(kind: str, matrix: Matrix | None, rhs: ArrayLike | None, cols: int) -> tuple[Any, Vector]:
    block = sparse.csr_array((0, cols)) if matrix is None else compressed(f"A_{kind}", matrix, "csr")
    sides = _flat(f"b_{kind}", () if rhs is None else rhs)
    if block.shape != (sides.size, cols):
        raise ValueError(f"A_{kind} has shape {block.shape}, but b_{kind} and c need {(sides.size, cols)}")
    return block, sides


def _bounds(bounds: Any, cols: int) -> tuple[Vector, Vector]:
    """One pair for all, or a pair for each column. None, which NumPy turns into NaN, is no bound."""
    pairs = np.atleast_2d(reals("bounds", () if bounds is None else bounds))
    if pairs.size == 0:
        pairs = np.array([[0.0, np.inf]])
    if pairs.shape not in ((cols, 2), (1, 2), (2, 1)):
        raise ValueError(f"bounds has shape {pairs.shape}, but must be one pair or {cols} pairs")
    lower, upper = np.broadcast_to(pairs.reshape(-1, 2), (cols, 2)).T
    return np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)


def _result(
    solution: Solution, below: Vector, equal: Vector, lower: Vector, upper: Vector
) -> OptimizeResult[Any]:
    from scipy.optimize import OptimizeResult

    status, message = _OUTCOMES.get(solution.status, _TROUBLE)
    x, values, y, z = solution.x, solution.row_values, solution.row_duals, solution.reduced_costs
    split = below.size
    # A reduced cost belongs to the bound that its sign points to, if that bound is finite.
    groups = {
        "ineqlin": (below - values[:split], y[:split]),
        "eqlin": (equal - values[split:], y[split:]),
        "lower": (x - lower, np.where(np.isfinite(lower), np.maximum(z, 0.0), 0.0)),
        "upper": (upper - x, np.where(np.isfinite(upper), np.minimum(z, 0.0), 0.0)),
    }

    def if_optimal(value: Any) -> Any:
        return value if status == 0 else None

    fields = {
        "x": if_optimal(x),
        "fun": if_optimal(solution.objective),
        "slack": if_optimal(groups["ineqlin"][0]),
        "con": if_optimal(groups["eqlin"][0]),
        "success": status == 0,
        "status": status,
        "message": message,
        "nit": int(solution.stats["iterations"]),
        "crossover_nit": 0,
    }
    for name, (residual, marginals) in groups.items():
        fields[name] = OptimizeResult({"residual": if_optimal(residual), "marginals": if_optimal(marginals)})
    return OptimizeResult(fields)

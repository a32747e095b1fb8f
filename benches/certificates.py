"""Tests the certificate of a status on the original model, with none of the solver's own figures.

Rows are treated as variables too: the vector (x, Ax) lies in a box, and (z, y) are its multipliers.
"""

from dataclasses import dataclass

import numpy as np
from models import Lp, Reals

# For each condition, relative to 1 + the magnitudes of its own terms; also for the gap.
TOLERANCE = 1e-6
# A ray of largest entry one may always miss by this much, which is rounding.
RAY_ROUNDING = 1e-12


@dataclass(frozen=True)
class Answer:
    """The values, row duals and reduced costs, and the ray of an infeasible or unbounded model."""

    x: Reals
    y: Reals
    z: Reals
    ray: Reals | None


def largest(values: Reals) -> float:
    """The largest magnitude, or NaN if any value is."""
    return float(np.abs(values).max(initial=0.0))


def primal_error(lp: Lp, x: Reals, lower: Reals, upper: Reals, column_terms: Reals) -> float:
    """How far (x, Ax) lies outside a box, relative to each entry's terms."""
    matrix = lp.matrix()
    values, terms = np.r_[x, matrix @ x], np.r_[column_terms, abs(matrix) @ np.abs(x)]
    return largest((values - np.clip(values, lower, upper)) / (1 + terms))


def dual_objective(lp: Lp, multipliers: Reals) -> tuple[float, Reals]:
    """The value of (z, y) in a minimisation, and those of them whose sign has no finite bound."""
    lower, upper = lp.box()
    bound = np.where(multipliers > 0, lower, upper)
    unbounded = np.isinf(bound)
    return float(multipliers @ np.where(unbounded, 0.0, bound)), multipliers * unbounded


def optimality_flaw(lp: Lp, answer: Answer) -> str:
    x, y, z, matrix = answer.x, answer.y, answer.z, lp.matrix()
    if not np.isfinite(np.r_[x, y, z]).all():
        return "not finite"
    bound, misplaced = dual_objective(lp, lp.sign * np.r_[z, y])
    column_scale = 1 + np.abs(lp.cost) + abs(matrix).T @ np.abs(y)
    scale = np.r_[column_scale, np.full(len(y), 1 + largest(lp.cost))]
    objective = lp.objective(x)
    errors = {
        "primal residual": primal_error(lp, x, *lp.box(), column_terms=np.abs(x)),
        "dual residual": largest((matrix.T @ y + z - lp.cost) / column_scale),
        "dual sign": largest(misplaced / scale),
        "gap": abs(objective - lp.offset - lp.sign * bound) / (1 + abs(objective)),
    }
    return ", ".join(f"{name} {error:.0e}" for name, error in errors.items() if not error <= TOLERANCE)


def farkas_margin_and_error(lp: Lp, y: Reals) -> tuple[float, float]:
    """A Farkas ray is a dual solution of positive value for the model without costs."""
    transposed = lp.matrix().T
    margin, misplaced = dual_objective(lp, np.r_[-(transposed @ y), y])
    return margin, largest(misplaced / np.r_[1 + abs(transposed) @ np.abs(y), np.ones(len(y))])


def improving_margin_and_error(lp: Lp, direction: Reals) -> tuple[float, float]:
    """An improving ray is a point of the recession cone whose cost is better than zero."""
    lower, upper = (np.where(np.isinf(side), side, 0.0) for side in lp.box())
    error = primal_error(lp, direction, lower, upper, column_terms=np.zeros(len(direction)))
    return -lp.sign * float(lp.cost @ direction), error


def flaw(lp: Lp, status: str, answer: Answer) -> str:
    """Why the answer does not prove its status; empty if it does, or if the status claims nothing."""
    if status == "optimal":
        return optimality_flaw(lp, answer)
    measure = {"infeasible": farkas_margin_and_error, "unbounded": improving_margin_and_error}.get(status)
    if measure is None or (status == "infeasible" and np.greater(*lp.box()).any()):
        return ""
    if answer.ray is None or not 0 < largest(answer.ray) < np.inf:
        return "no ray"
    margin, error = measure(lp, answer.ray / largest(answer.ray))
    # The error must be small beside the margin too, or it could be all that makes the margin positive.
    if margin > 0 and (error <= RAY_ROUNDING or error <= TOLERANCE * min(1.0, margin)):
        return ""
    return f"ray of margin {margin:.0e} and error {error:.0e}"

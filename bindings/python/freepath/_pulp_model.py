"""Moves a PuLP model, its edits and its solution to and from a `Problem`."""

from typing import Any

import pulp

from ._adapter import Rows, interval
from ._problem import Problem
from ._solution import Solution

# PuLP 4 has more statuses, and returns them in a record.
PULP_4 = hasattr(pulp, "LpSolveStatus")


def build(lp: Any, variables: list[Any], constraints: list[Any]) -> Problem:
    # Names need not be unique. PuLP 4 makes a new object for a variable each time, with a lasting id.
    key: Any = (lambda variable: variable.id) if PULP_4 else id
    col = {key(variable): index for index, variable in enumerate(variables)}

    def terms(expression: Any) -> list[tuple[int, float]]:
        return [(col[key(variable)], value) for variable, value in expression.items()]

    rows = Rows()
    for constraint in constraints:
        rows.append(terms(constraint), *_sides(constraint))
    objective = lp.objective
    bounds = [_bounds(variable) for variable in variables]
    problem = rows.problem([] if objective is None else terms(objective), bounds)
    problem.offset = 0.0 if objective is None else objective.constant
    problem.maximize = lp.sense == pulp.LpMaximize
    return problem


def replay(problem: Problem, lp: Any, changes: Any) -> None:
    """Makes the edits that PuLP 4 has recorded, which keeps the basis. Its ids are the indices."""
    variables, constraints = lp.variables(), lp.constraints()
    held_rows, held_cols = problem.shape
    problem.add_cols([0.0] * (len(variables) - held_cols))
    for col in (*changes.var_bounds, *changes.var_category, *range(held_cols, len(variables))):
        problem.set_col_bounds(*_bounds(variables[col]), cols=col)
    for row in changes.row_bounds:
        problem.set_row_bounds(*_sides(constraints[row]), rows=row)
    for (row, col), value in zip(changes.coeffs, lp._model.coefficients_at(changes.coeffs), strict=True):
        problem.set_coefficient(row, col, value)
    rows = Rows()
    for constraint in constraints[held_rows:]:
        rows.append(((variable.id, value) for variable, value in constraint.items()), *_sides(constraint))
    rows.add_to(problem)

    cost = [0.0] * len(variables)
    for variable, value in lp.objective.items():
        cost[variable.id] += value
    problem.set_cost(cost)
    problem.offset, problem.maximize = lp.objective.constant, lp.sense == pulp.LpMaximize


def _bounds(variable: Any) -> tuple[float, float]:
    return interval(variable.lowBound, variable.upBound)


def _sides(constraint: Any) -> tuple[float, float]:
    return interval(constraint.getLb(), constraint.getUb())


def assign(lp: Any, solution: Solution, found: bool) -> None:
    """What this solve did not find is cleared, so that nothing is left of an earlier one."""
    optimal = solution.status == "optimal"
    for variable, x, z in zip(
        lp.variables(), solution.x.tolist(), solution.reduced_costs.tolist(), strict=True
    ):
        variable.varValue = x if found else None
        variable.dj = z if optimal else None
    for row, value, y in zip(
        lp.constraints(), solution.row_values.tolist(), solution.row_duals.tolist(), strict=True
    ):
        row.slack = -row.constant - value if found else None
        row.pi = y if optimal else None

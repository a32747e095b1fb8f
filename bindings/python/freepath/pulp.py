"""freepath as a solver for PuLP 3 and 4: `model.solve(FREEPATH())`."""

from typing import Any

import pulp

from ._adapter import Rows, interval, is_feasible
from ._explain import ModelConflict, ModelRepair, Weight, conflict_among, repair_among
from ._options import Value
from ._problem import Problem
from ._solution import Solution

__all__ = ["FREEPATH"]

# PuLP 4 has more statuses, and returns them in a record.
_PULP_4 = hasattr(pulp, "LpSolveStatus")
_STATUSES = {
    "optimal": "Optimal",
    "infeasible": "Infeasible",
    "unbounded": "Unbounded",
    "iteration_limit": "IterationLimit",
    "time_limit": "TimeLimit",
    "interrupted": "Interrupted",
    "numerical_trouble": "NumericalError",
}


class FREEPATH(pulp.LpSolver):
    """`mip=False` asks for the relaxation of a model with integer variables. Other keywords are options."""

    name = "FREEPATH"

    def __init__(
        self, mip: bool = True, msg: bool = True, timeLimit: float | None = None, **options: Value
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)

    def available(self) -> bool:
        return True

    def copy(self) -> "FREEPATH":
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> Any:
        start = pulp.apis.core.clocks() if _PULP_4 else None
        problem, constraints, variables = self._translate(lp)
        solution = problem.solve()
        found = solution.status != "unbounded" and is_feasible(problem, solution)
        _assign(variables, constraints, solution, found)
        name = _STATUSES[solution.status]
        if _PULP_4:
            return self.buildStats(lp, pulp.LpSolveStatus[name], found, start=start)
        status = getattr(pulp, f"LpStatus{name}", pulp.LpStatusNotSolved)
        lp.assignStatus(status, pulp.LpSolutionIntegerFeasible if found and name != "Optimal" else None)
        return status

    def actualResolve(self, lp: Any) -> Any:
        return self.actualSolve(lp)

    def find_conflict(self, lp: Any) -> ModelConflict:
        """A small set of the infeasible model's constraints and bounds that no point meets."""
        return conflict_among(*self._translate(lp))

    def find_repair(self, lp: Any, weight: Weight | None = None) -> ModelRepair:
        """The least change that makes the model feasible, by `weight(constraint or variable, side)`."""
        return repair_among(*self._translate(lp), weight)

    def _translate(self, lp: Any) -> tuple[Problem, list[Any], list[Any]]:
        if self.mip and (lp.isMIP() or (lp.has_sos() if _PULP_4 else lp.sos1 or lp.sos2)):
            raise pulp.PulpSolverError(
                "freepath has no integer variables or SOS constraints: "
                "use FREEPATH(mip=False) to solve the relaxation"
            )
        variables, constraints = lp.variables(), lp.constraints()
        problem = _build(lp, variables, constraints)
        problem.options["log"] = bool(self.msg)
        if self.timeLimit is not None:
            problem.options["time_limit"] = self.timeLimit
        problem.options.update(self.optionsDict)
        return problem, constraints, variables


def _build(lp: Any, variables: list[Any], constraints: list[Any]) -> Problem:
    # Names need not be unique. PuLP 4 makes a new object for a variable each time, with a lasting id.
    key: Any = (lambda variable: variable.id) if _PULP_4 else id
    col = {key(variable): index for index, variable in enumerate(variables)}

    def terms(expression: Any) -> list[tuple[int, float]]:
        return [(col[key(variable)], value) for variable, value in expression.items()]

    rows = Rows()
    for constraint in constraints:
        rows.append(terms(constraint), *interval(constraint.getLb(), constraint.getUb()))
    objective = lp.objective
    bounds = [interval(variable.lowBound, variable.upBound) for variable in variables]
    problem = rows.problem([] if objective is None else terms(objective), bounds)
    problem.offset = 0.0 if objective is None else objective.constant
    problem.maximize = lp.sense == pulp.LpMaximize
    return problem


def _assign(variables: list[Any], constraints: list[Any], solution: Solution, found: bool) -> None:
    """What this solve did not find is cleared, so that nothing is left of an earlier one."""
    optimal = solution.status == "optimal"
    for variable, x, z in zip(variables, solution.x.tolist(), solution.reduced_costs.tolist(), strict=True):
        variable.varValue = x if found else None
        variable.dj = z if optimal else None
    for row, value, y in zip(
        constraints, solution.row_values.tolist(), solution.row_duals.tolist(), strict=True
    ):
        row.slack = -row.constant - value if found else None
        row.pi = y if optimal else None

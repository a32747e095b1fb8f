"""freepath as a solver for Pyomo. Importing this module registers it as `SolverFactory("freepath")`."""

import io
from collections.abc import Sequence
from contextlib import ExitStack, redirect_stdout
from datetime import datetime, timezone
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.common.tee import TeeStream
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import NoSolutionSolutionLoader, SolutionLoader
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent
from pyomo.core.staleflag import StaleFlagManager
from pyomo.repn import generate_standard_repn

from . import __version__
from ._adapter import Rows, interval, is_feasible
from ._explain import ModelConflict, ModelRepair, Weight, conflict_among, repair_among
from ._options import Value
from ._problem import Problem
from ._solution import Solution

__all__ = ["find_conflict", "find_repair"]

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "iteration_limit": TerminationCondition.iterationLimit,
    "time_limit": TerminationCondition.maxTimeLimit,
    "interrupted": TerminationCondition.interrupted,
    "numerical_trouble": TerminationCondition.error,
}
_UNDERSTOOD = (pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix)


class _Translation:
    """A model as a `Problem`. Fixed variables are constants, and unused ones have no column."""

    def __init__(self, model: Any, relax_integrality: bool) -> None:
        if not isinstance(model, BlockData):
            raise util.IncompatibleModelError("freepath takes the models of pyomo.environ only")
        for kind in model.collect_ctypes(active=True):
            if issubclass(kind, ActiveComponent) and kind not in _UNDERSTOOD:
                raise util.IncompatibleModelError(f"freepath cannot take an active {kind.__name__}")
        self.model = model
        self.cols = ComponentMap()
        self.constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        self.objective = util.get_objective(model)

        rows = Rows()
        for constraint in self.constraints:
            lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
            terms, constant = self._linear(constraint, body)
            rows.append(terms, *(bound - constant for bound in interval(lower, upper)))
        costs, offset = self._linear(self.objective, 0.0 if self.objective is None else self.objective.expr)
        for variable in self.cols:
            if not (relax_integrality or variable.is_continuous()):
                raise util.IncompatibleModelError(
                    f"freepath has no integer variables, and {variable.name} is not continuous: "
                    "set the option relax_integrality=True to solve the relaxation"
                )
        self.problem = rows.problem(costs, [interval(*variable.bounds) for variable in self.cols])
        self.problem.offset = offset
        self.problem.maximize = self.objective is not None and self.objective.sense == pyo.maximize

    def _linear(self, owner: Any, expression: Any) -> tuple[list[tuple[int, float]], float]:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise util.IncompatibleModelError(
                f"freepath solves linear programs, and {owner.name} is not linear"
            )
        cols = [self.cols.setdefault(variable, len(self.cols)) for variable in form.linear_vars]
        return list(zip(cols, form.linear_coefs, strict=True)), form.constant


def find_conflict(model: Any, **options: Value) -> ModelConflict:
    """A small set of the infeasible model's constraints and bounds that no point meets."""
    return conflict_among(*_translate(model, options))


def find_repair(model: Any, weight: Weight | None = None, **options: Value) -> ModelRepair:
    """The least change that makes the model feasible, by `weight(constraint or variable, side)`."""
    return repair_among(*_translate(model, options), weight)


def _translate(model: Any, options: dict[str, Value]) -> tuple[Problem, list[Any], list[Any]]:
    translation = _Translation(model, bool(options.pop("relax_integrality", False)))
    translation.problem.options.update(options)
    return translation.problem, translation.constraints, list(translation.cols)


class _Loader(SolutionLoader):
    """A feasible point. It has duals and reduced costs only if it is optimal."""

    def __init__(self, translation: _Translation, solution: Solution) -> None:
        self._pyomo_model = translation.model
        self._values = ComponentMap(zip(translation.cols, solution.x.tolist(), strict=True))
        self._duals, self._reduced_costs = ComponentMap(), ComponentMap()
        if solution.status == "optimal":
            self._duals.update(zip(translation.constraints, solution.row_duals.tolist(), strict=True))
            self._reduced_costs.update(zip(translation.cols, solution.reduced_costs.tolist(), strict=True))

    def get_number_of_solutions(self) -> int:
        return 1

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return _select(self._values, vars_to_load)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> Any:
        return dict(_select(self._duals, cons_to_load).items())

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return _select(self._reduced_costs, vars_to_load)


def _select(values: Any, wanted: Sequence[Any] | None) -> Any:
    return ComponentMap((key, values[key]) for key in (values if wanted is None else wanted) if key in values)


class _Solver(SolverBase):
    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in __version__.split("-")[0].split("."))

    def solve(self, model: Any, **keywords: Any) -> Any:
        start = datetime.now(timezone.utc)
        config = self.config(value=keywords, preserve_implicit=True)
        timer = config.timer or HierarchicalTimer()
        options = config.solver_options.value()
        StaleFlagManager.mark_all_as_stale()
        translation = _Translation(model, options.pop("relax_integrality", False))
        problem = translation.problem
        common = {"log": bool(config.tee), "threads": config.threads, "time_limit": config.time_limit}
        problem.options.update({name: value for name, value in common.items() if value is not None} | options)
        log = io.StringIO()
        with ExitStack() as stack:
            if config.tee:
                tee = stack.enter_context(TeeStream(log, *config.tee))
                stack.enter_context(redirect_stdout(tee.STDOUT))
            timer.start("solve")
            stack.callback(timer.stop, "solve")
            solution = problem.solve()

        results = _results(translation, solution)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.solver_log = config, log.getvalue()
        results.timing_info.start_timestamp, results.timing_info.timer = start, timer
        results.timing_info.wall_time = (datetime.now(timezone.utc) - start).total_seconds()
        if config.raise_exception_on_nonoptimal_result and solution.status != "optimal":
            raise util.NoOptimalSolutionError()
        if config.load_solutions:
            if results.solution_status == SolutionStatus.noSolution:
                raise util.NoFeasibleSolutionError()
            results.solution_loader.load_solution()
        return results


def _results(translation: _Translation, solution: Solution) -> Any:
    results = Results()
    results.termination_condition = _CONDITIONS[solution.status]
    results.extra_info.set_value(solution.stats)
    if not is_feasible(translation.problem, solution):
        results.solution_status = SolutionStatus.noSolution
        results.solution_loader = NoSolutionSolutionLoader(
            translation.model, f"the status is {solution.status}"
        )
        return results
    optimal = solution.status == "optimal"
    results.solution_status = SolutionStatus.optimal if optimal else SolutionStatus.feasible
    results.solution_loader = _Loader(translation, solution)
    results.incumbent_objective = solution.objective
    results.objective_bound = solution.objective if optimal else None
    return results


SolverFactory.register("freepath", doc="The freepath interior-point LP solver")(_Solver)

"""Turns a Pyomo model into a `Problem`."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap, ComponentSet
from pyomo.contrib.solver.common import util
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent
from pyomo.core.expr import identify_variables
from pyomo.repn import generate_standard_repn

from ._adapter import Rows, interval
from ._convert import Vector

_UNDERSTOOD = (pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix)


class Translation:
    """Unused variables have no column. A fixed one has, in each row that is linear without its value.

    As a constant, it would hide the size of a row's terms, against which rounding is judged. A plan
    that is fixed at its own optimum would then be infeasible.
    """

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

        rows = self._rows()
        costs, offset = self._terms(
            self.objective, _form(0.0 if self.objective is None else self.objective.expr)
        )
        for variable in self.cols:
            if not (relax_integrality or variable.is_continuous() or variable.fixed):
                raise util.IncompatibleModelError(
                    f"freepath has no integer variables, and {variable.name} is not continuous: "
                    "set the option relax_integrality=True to solve the relaxation"
                )
        bounds = [(v.value, v.value) if v.fixed else interval(*v.bounds) for v in self.cols]
        self.problem = rows.problem(costs, bounds)
        self.problem.offset = offset
        self.problem.maximize = self.objective is not None and self.objective.sense == pyo.maximize

    def by_variable(self, values: Vector) -> Any:
        """The columns' values for the variables that are not fixed."""
        pairs = zip(self.cols, values.tolist(), strict=True)
        return ComponentMap((variable, value) for variable, value in pairs if not variable.fixed)

    def _rows(self) -> Rows:
        bounded = [constraint.to_bounded_expression(evaluate_bounds=True) for constraint in self.constraints]
        variables = self.model.component_data_objects(pyo.Var)
        fixed = ComponentSet(v for v in variables if v.fixed and v.value is not None)
        rows = Rows()
        with _fixed_as(False, fixed):
            for constraint, (lower, body, upper) in zip(self.constraints, bounded, strict=True):
                form = _form(body)
                if not form.is_linear():
                    with _fixed_as(True, [v for v in identify_variables(body) if v in fixed]):
                        form = _form(body)
                terms, constant = self._terms(constraint, form)
                rows.append(terms, *(bound - constant for bound in interval(lower, upper)))
        return rows

    def _terms(self, owner: Any, form: Any) -> tuple[list[tuple[int, float]], float]:
        if not form.is_linear():
            raise util.IncompatibleModelError(
                f"freepath solves linear programs, and {owner.name} is not linear"
            )
        cols = [self.cols.setdefault(variable, len(self.cols)) for variable in form.linear_vars]
        return list(zip(cols, form.linear_coefs, strict=True)), form.constant


def _form(expression: Any) -> Any:
    return generate_standard_repn(expression, quadratic=False)


@contextmanager
def _fixed_as(fixed: bool, variables: Collection[Any]) -> Iterator[None]:
    try:
        for variable in variables:
            variable.fixed = fixed
        yield
    finally:
        for variable in variables:
            variable.fixed = not fixed

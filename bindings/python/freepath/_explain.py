"""A conflict and a repair in the objects of a modelling system."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from ._diagnosis import Conflict
from ._problem import Problem

Side: TypeAlias = Literal["lower", "upper"]
Weight: TypeAlias = Callable[[Any, Side], float]
_SIDES: tuple[Side, Side] = ("lower", "upper")


class Member(NamedTuple):
    owner: Any
    """A constraint, or the variable whose bound it is."""
    side: Side


class Move(NamedTuple):
    owner: Any
    side: Side
    amount: float


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelConflict:
    constraints: list[Member]
    bounds: list[Member]
    is_minimal: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelRepair:
    constraints: list[Move]
    bounds: list[Move]
    change: float
    objective: float


def conflict_among(problem: Problem, constraints: Sequence[Any], variables: Sequence[Any]) -> ModelConflict:
    """`constraints` and `variables` stand for the problem's rows and columns."""

    def members(owners: Sequence[Any], sides: Any) -> list[Member]:
        held = np.column_stack([sides & Conflict.LOWER, sides & Conflict.UPPER])
        return [Member(owners[k], _SIDES[side]) for k, side in np.argwhere(held)]

    found = problem.find_conflict()
    return ModelConflict(
        constraints=members(constraints, found.rows),
        bounds=members(variables, found.cols),
        is_minimal=found.is_minimal,
    )


def repair_among(
    problem: Problem, constraints: Sequence[Any], variables: Sequence[Any], weight: Weight | None
) -> ModelRepair:
    def weights(owners: Sequence[Any], side: Side) -> list[float]:
        return [1.0 if weight is None else weight(owner, side) for owner in owners]

    def moves(owners: Sequence[Any], amounts: Any) -> list[Move]:
        return [Move(owners[k], _SIDES[side], float(amounts[k, side])) for k, side in np.argwhere(amounts)]

    found = problem.find_repair(
        lower=weights(variables, "lower"),
        upper=weights(variables, "upper"),
        row_lower=weights(constraints, "lower"),
        row_upper=weights(constraints, "upper"),
    )
    return ModelRepair(
        constraints=moves(constraints, found.rows),
        bounds=moves(variables, found.cols),
        change=found.change,
        objective=found.objective,
    )

"""Why a model is infeasible, and how to mend it."""

from ctypes import c_double
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ._convert import Indices, Vector
from ._handle import Handle


@dataclass(frozen=True, eq=False, kw_only=True)
class Conflict:
    """Sides of rows and bounds of columns that no point meets together. A line that is no member has 0."""

    LOWER: ClassVar[int] = 1
    UPPER: ClassVar[int] = 2
    BOTH: ClassVar[int] = 3

    cols: Indices
    rows: Indices
    is_minimal: bool
    """Whether it is known to be irreducible: without any one member, the others can be met."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Repair:
    """For each column and row, a row with what is added to its lower and to its upper side."""

    cols: Vector
    rows: Vector
    change: float
    """The weighted sum of the moves' magnitudes, which is the least possible."""
    objective: float
    """The optimum of the repaired model; infinite if that is unbounded, and NaN if its solve had no proof."""


def fetch_conflict(handle: Handle, rows: int, cols: int) -> Conflict:
    of_cols, of_rows = np.empty(cols, np.intc), np.empty(rows, np.intc)
    handle.call("get_conflict", of_cols, cols, of_rows, rows)
    return Conflict(
        cols=of_cols, rows=of_rows, is_minimal=handle.number("get_stat", b"conflict_minimal") == 1
    )


def fetch_repair(handle: Handle, rows: int, cols: int) -> Repair:
    of_cols, of_rows, change, objective = np.empty((2, cols)), np.empty((2, rows)), c_double(), c_double()
    handle.call("get_repair", *of_cols, cols, *of_rows, rows, change, objective)
    return Repair(cols=of_cols.T, rows=of_rows.T, change=change.value, objective=objective.value)

"""A basis, and the ranges over which it stays optimal."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ._convert import Indices, Vector
from ._handle import Handle
from ._library import ERROR_NOT_AVAILABLE


@dataclass(frozen=True, eq=False)
class Basis:
    """The status of each column's value and each row's activity."""

    AT_LOWER: ClassVar[int] = 0
    BASIC: ClassVar[int] = 1
    AT_UPPER: ClassVar[int] = 2
    NONBASIC_FREE: ClassVar[int] = 3

    cols: Indices
    rows: Indices


@dataclass(frozen=True, eq=False, kw_only=True)
class Ranges:
    """For each datum, a row with the least and the most that it may be for the basis to stay optimal."""

    costs: Vector
    col_bounds: Vector
    """Of the bound that a nonbasic column stands on, or the nearer one of a basic column."""
    row_bounds: Vector


def fetch_basis(handle: Handle, rows: int, cols: int) -> Basis | None:
    basis = Basis(np.empty(cols, np.intc), np.empty(rows, np.intc))
    code = handle.attempt("get_basis", basis.cols, cols, basis.rows, rows)
    if code == ERROR_NOT_AVAILABLE:
        return None
    handle.check(code)
    return basis


def fetch_ranges(handle: Handle, rows: int, cols: int) -> Ranges:
    costs, col_bounds, row_bounds = np.empty((2, cols)), np.empty((2, cols)), np.empty((2, rows))
    handle.run("get_ranges", *costs, *col_bounds, cols, *row_bounds, rows)
    return Ranges(costs=costs.T, col_bounds=col_bounds.T, row_bounds=row_bounds.T)

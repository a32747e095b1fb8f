"""Linear programs as arrays, and reading them from files."""

import bz2
import shutil
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Reals = NDArray[np.float64]
Indices = NDArray[np.int32]


@dataclass(frozen=True)
class Lp:
    """Every solver gets the same arrays. The matrix is stored by columns."""

    cost: Reals
    lower: Reals
    upper: Reals
    row_lower: Reals
    row_upper: Reals
    start: Indices
    index: Indices
    value: Reals
    maximize: bool = False
    offset: float = 0.0

    @property
    def sign(self) -> int:
        """The factor that turns the costs into those of a minimisation."""
        return -1 if self.maximize else 1

    def matrix(self) -> Any:
        return sparse.csc_array((self.value, self.index, self.start), (len(self.row_lower), len(self.cost)))

    def box(self) -> tuple[Reals, Reals]:
        """The lower and the upper bounds, each of the columns and then of the rows."""
        return np.r_[self.lower, self.row_lower], np.r_[self.upper, self.row_upper]

    def objective(self, x: Reals) -> float:
        return float(self.cost @ x) + self.offset


def read(path: Path) -> Lp:
    """Reads with HiGHS, so that a fault in freepath's readers cannot hide. Drops any integer marks."""
    if path.suffix.lower() == ".bz2":
        with TemporaryDirectory() as folder, bz2.open(path) as packed:
            with (unpacked := Path(folder, path.stem)).open("wb") as out:
                shutil.copyfileobj(packed, out)
            return read(unpacked)
    reader = highspy.Highs()
    reader.silent()
    # By default it refuses the huge entries of the badly scaled models.
    reader.setOptionValue("large_matrix_value", np.inf)
    if reader.readModel(str(path)) == highspy.HighsStatus.kError:
        raise ValueError(f"cannot read {path.name}")
    lp = reader.getLp()
    return Lp(
        cost=np.array(lp.col_cost_, np.float64),
        lower=np.array(lp.col_lower_, np.float64),
        upper=np.array(lp.col_upper_, np.float64),
        row_lower=np.array(lp.row_lower_, np.float64),
        row_upper=np.array(lp.row_upper_, np.float64),
        start=np.array(lp.a_matrix_.start_, np.int32),
        index=np.array(lp.a_matrix_.index_, np.int32),
        value=np.array(lp.a_matrix_.value_, np.float64),
        maximize=lp.sense_ == highspy.ObjSense.kMaximize,
        offset=lp.offset_,
    )


def objective_error(objective: float, optimum: float) -> float:
    return abs(objective - optimum) / (1 + abs(optimum))

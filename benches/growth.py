"""How time and memory grow with the size of generated models."""

import math
from argparse import Namespace
from pathlib import Path

import grading
import pages
from cases import Case
from families import FAMILIES
from measure import Stopwatch
from pages import figure, marked
from places import PERFORMANCE_PAGE
from solvers import Result

# Each size is a tenth of the next.
SIZES = 3
COSTS = ["Factor nonzeros", "Set-up, s", "Seconds an iteration", "Peak MB"]


def costs(result: Result) -> list[float]:
    if not result.iterations:
        return [math.nan] * len(COSTS)
    set_up = result.statistics["presolve_seconds"] + result.statistics["analysis_seconds"]
    an_iteration = (result.seconds - set_up) / result.iterations
    return [result.statistics["factor_nonzeros"], set_up, an_iteration, result.megabytes]


def with_growth(value: float, before: float) -> str:
    return figure(value) + (f" (×{value / before:.1f})" if value > 0 and before > 0 else "")


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    rows, all_hold = [], True
    for family in [arguments.family] if arguments.family else FAMILIES:
        before = [math.nan] * len(COSTS)
        for tenths in reversed(range(SIZES)):
            lp = FAMILIES[family](arguments.rows // 10**tenths)
            height = f"{len(lp.row_lower):,}"
            result = watch.fastest(f"{family} {height}", "freepath", lp, {"threads": arguments.threads})
            # No reference objective is known, so the certificate alone is checked.
            fault = grading.fault(Case(Path(family), "optimal", result.objective), result)
            row, now = [family, height, f"{len(lp.value):,}", marked(result.status, fault)], costs(result)
            row += [str(result.iterations), figure(result.seconds), *map(with_growth, now, before)]
            rows.append(row)
            before, all_hold = now, all_hold and not fault
    text = (
        pages.table(["Family", "Rows", "Nonzeros", "Status", "Iterations", "Seconds", *COSTS], rows)
        + "\n\nIn brackets is the growth for ten times the size. Set-up is presolve and analysis, and the "
        f"iterations share the rest\nof the time. On {pages.machine()}, `threads={arguments.threads}`."
    )
    pages.publish(PERFORMANCE_PAGE, "growth", text, arguments)
    return all_hold

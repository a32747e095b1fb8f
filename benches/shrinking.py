"""What shrinking drops and saves on wide models."""

from argparse import Namespace

import grading
import pages
from cases import named
from measure import Stopwatch, load
from places import PAPERS_PAGE

MODELS = ["osa-07", "osa-14", "osa-30", "osa-60", "rail507", "t0331-4l", "air03", "fit2d", "cre-b", "cre-d"]
HEADER = [
    "Model",
    "Columns, presolved",
    "`cols_dropped`, with slacks",
    "Iterations, `off` / `on`",
    "CPU time, `on` over `off`",
]


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    rows, all_hold = [], True
    for case in named(MODELS):
        lp = load(case.path)
        off, on = (
            watch.fastest(case.name, "freepath", lp, {"threads": 1, "shrink": way}) for way in ("off", "on")
        )
        if fault := grading.fault(case, off) or grading.fault(case, on):
            rows.append([case.name, *[pages.MISSING] * (len(HEADER) - 2), pages.marked("", fault)])
            all_hold = False
            continue
        columns = (f"{on.statistics[name]:,.0f}" for name in ("presolved_cols", "cols_dropped"))
        iterations, ratio = f"{off.iterations} / {on.iterations}", on.cpu_seconds / off.cpu_seconds
        rows.append([case.name, *columns, iterations, f"{ratio:.2f}"])
    text = f"{pages.table(HEADER, rows)}\n\nWith `threads=1` on {pages.machine()}."
    pages.publish(PAPERS_PAGE, "shrinking", text, arguments)
    return all_hold

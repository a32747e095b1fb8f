"""What each optional method does to the answers, the iterations and the time."""

from argparse import Namespace

import grading
import pages
from measure import Stopwatch, load
from places import PAPERS_PAGE
from solvers import Options, Result

HEADER = ["Options", "Hold", "In one attempt", "Iterations", "CPU time"]
# Stabilisation is meant for the last digits, so it is also tried at a tight tolerance.
TIGHT = "1e-12"
SETTINGS: list[Options] = [
    {},
    {"presolve": "off"},
    {"dense_columns": "split"},
    {"dense_columns": "border"},
    {"method": "mcshane"},
    {"shrink": "on"},
    {"stabilize": "on"},
    {"tolerance": TIGHT},
    {"tolerance": TIGHT, "stabilize": "on"},
]


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    cases = arguments.cases
    results: list[list[Result]] = [[] for _ in SETTINGS]
    for case in cases:
        lp = load(case.path)
        for own, options in zip(results, SETTINGS, strict=True):
            own.append(watch.fastest(case.name, "freepath", lp, {"threads": 1, **options}))

    rows, all_hold = [], True
    for own, options in zip(results, SETTINGS, strict=True):
        held = [result for case, result in zip(cases, own, strict=True) if not grading.fault(case, result)]
        at_once = sum(result.statistics["attempts"] <= 1 for result in held)
        iterations = sum(result.iterations for result in own)
        ratio = pages.mean(a.cpu_seconds / b.cpu_seconds for a, b in zip(own, results[0], strict=True))
        label = ", ".join(f"`{name}={value}`" for name, value in options.items()) or "The defaults"
        rows.append([label, str(len(held)), str(at_once), f"{iterations:,}", f"{ratio:.2f}"])
        all_hold = all_hold and len(held) == len(cases)
    text = (
        f"{pages.table(HEADER, rows)}\n\nOf {len(cases)} models. The time is the geometric mean of the "
        f"ratios to the defaults, with `threads=1` on {pages.machine()}."
    )
    pages.publish(PAPERS_PAGE, f"settings-{arguments.label}", text, arguments)
    return all_hold

"""How often the exact finish succeeds, and what it costs."""

import math
from argparse import Namespace
from statistics import median

import grading
import pages
from measure import Stopwatch, load
from models import objective_error
from places import PAPERS_PAGE

HEADER = ["`exact_finish`", "Hold", "Exact", "Exact, to 10 digits", "Median digits", "Iterations", "CPU time"]
SETTINGS = ("off", "on")
DIGITS_WANTED = 10
DIGITS_OF_A_DOUBLE = 16


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    cases, results = arguments.cases, []
    for case in cases:
        lp = load(case.path)
        options = [{"threads": "1", "exact_finish": setting} for setting in SETTINGS]
        results.append([watch.fastest(case.name, "freepath", lp, own) for own in options])

    rows, all_hold = [], True
    for side, setting in enumerate(SETTINGS):
        held = [
            (case, both[side])
            for case, both in zip(cases, results, strict=True)
            if not grading.fault(case, both[side])
        ]
        errors = {case.name: objective_error(result.objective, case.objective) for case, result in held}
        digits = {name: -math.log10(e + 10**-DIGITS_OF_A_DOUBLE) for name, e in errors.items() if e >= 0}
        exact = {case.name for case, result in held if result.statistics["exact_finish"]}
        counts = [len(held), len(exact), sum(digits.get(name, 0) >= DIGITS_WANTED for name in exact)]
        iterations = sum(both[side].iterations for both in results)
        ratio = pages.mean(both[side].cpu_seconds / both[0].cpu_seconds for both in results)
        typical = pages.figure(median(digits.values() or [math.nan]))
        rows.append([f"`{setting}`", *map(str, counts), typical, f"{iterations:,}", f"{ratio:.2f}"])
        all_hold = all_hold and len(held) == len(cases)
    missed = ", ".join(case.name for case in cases if case.name not in exact) or "none"
    text = (
        f"{pages.table(HEADER, rows)}\n\nOf {len(cases)} models. Not finished exactly: {missed}.\n"
        f"The time is the geometric mean of the ratios to `off`, with `threads=1` on {pages.machine()}."
    )
    pages.publish(PAPERS_PAGE, f"exact-{arguments.label}", text, arguments)
    return all_hold

"""How many of freepath's answers hold, in each set, without and with crossover."""

from argparse import Namespace
from collections.abc import Sequence

import grading
import pages
from cases import Case
from measure import Stopwatch, load
from places import PERFORMANCE_PAGE

HEADER = ["Set", "Models", "Hold", "Hold with `crossover=on`", "Optima", "Of those, with a basis"]


def counts(cases: Sequence[Case], watch: Stopwatch, faults: list[str]) -> list[int]:
    """A row of the table. What does not hold is added to `faults`."""
    tallies = []
    for case in cases:
        lp = load(case.path)
        results = {way: watch.fastest(case.name, "freepath", lp, {"crossover": way}) for way in ("off", "on")}
        found = {way: grading.fault(case, result) for way, result in results.items()}
        faults += [f"- {case.name}, `crossover={way}`: {fault}" for way, fault in found.items() if fault]
        optimum = results["on"].status == "optimal" and not found["on"]
        tallies.append([1, not found["off"], not found["on"], optimum, optimum and results["on"].has_basis])
    return [sum(column) for column in zip(*tallies, strict=True)]


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    faults: list[str] = []
    rows = {f"`{name}`": counts(cases, watch, faults) for name, cases in arguments.sets.items()}
    rows["**All**"] = total = [sum(column) for column in zip(*rows.values(), strict=True)]
    table = pages.table(HEADER, ([label, *map(str, row)] for label, row in rows.items()))
    pages.publish(PERFORMANCE_PAGE, "reliability", "\n".join([table, "", *faults]).rstrip(), arguments)
    pages.headline("reliability", f"{total[1]} of {total[0]} hold", arguments)
    return not faults

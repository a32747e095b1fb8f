"""freepath on one thread and on two."""

from argparse import Namespace

import grading
import pages
from measure import Stopwatch, load
from pages import MISSING, figure, marked, mean
from places import PERFORMANCE_PAGE

HEADER = ["Model", "Speed-up", "Factorisation's share", "Its speed-up"]


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    rows, speed_ups = [], []
    for case in arguments.cases:
        lp = load(case.path)
        one, two = both = [watch.fastest(case.name, "freepath", lp, {"threads": count}) for count in (1, 2)]
        if fault := grading.fault(case, one) or grading.fault(case, two):
            row = [case.name, marked("", fault)]
        else:
            speed_ups.append(one.seconds / two.seconds)
            row = [case.name, f"{speed_ups[-1]:.2f}"]
            alone, shared = (result.statistics["factor_seconds"] for result in both)
            if shared:
                row += [f"{alone / one.seconds:.0%}", f"{alone / shared:.2f}"]
        rows.append(row + [MISSING] * (len(HEADER) - len(row)))
    rows.append(["**Geometric mean**", f"**{figure(mean(speed_ups))}**", "", ""])
    text = f"{pages.table(HEADER, rows)}\n\nThe share is of the time on one thread. On {pages.machine()}."
    pages.publish(PERFORMANCE_PAGE, f"threads-{arguments.label}", text, arguments)
    return len(speed_ups) == len(arguments.cases)

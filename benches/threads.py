"""freepath on one thread and on two, with the machine to itself or beside a busy process."""

import subprocess
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

import grading
import pages
from measure import Stopwatch, load
from pages import MISSING, figure, marked, mean
from places import PERFORMANCE_PAGE

HEADER = ["Model", "Speed-up", "Factorisation's share", "Its speed-up"]


@contextmanager
def busy_process() -> Iterator[None]:
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as process:
        try:
            yield
        finally:
            process.kill()


def measure(arguments: Namespace, watch: Stopwatch) -> tuple[list[list[str]], dict[str, float]]:
    """A row for each model, and the speed-ups of those whose answers hold."""
    rows, speed_ups = [], {}
    for case in arguments.cases:
        lp = load(case.path)
        one, two = both = [watch.fastest(case.name, "freepath", lp, {"threads": count}) for count in (1, 2)]
        if fault := grading.fault(case, one) or grading.fault(case, two):
            row = [case.name, marked("", fault)]
        else:
            speed_ups[case.name] = one.seconds / two.seconds
            row = [case.name, f"{speed_ups[case.name]:.2f}"]
            alone, shared = (result.statistics["factor_seconds"] for result in both)
            if shared:
                row += [f"{alone / one.seconds:.0%}", f"{alone / shared:.2f}"]
        rows.append(row + [MISSING] * (len(HEADER) - len(row)))
    return rows, speed_ups


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    if arguments.busy:
        with busy_process():
            _, speed_ups = measure(arguments, watch)
        ratios = [1 / speed_up for speed_up in speed_ups.values()]
        text = (
            f"Beside one busy process, two threads take {figure(mean(ratios))} times as long as one, in the "
            f"geometric mean over {len(ratios)} models,\nand at worst {figure(max(ratios, default=0))} times."
        )
    else:
        rows, speed_ups = measure(arguments, watch)
        rows.append(["**Geometric mean**", f"**{figure(mean(speed_ups.values()))}**", "", ""])
        text = f"{pages.table(HEADER, rows)}\n\nThe share is of the time on one thread."
    name = f"{'busy' if arguments.busy else 'threads'}-{arguments.label}"
    pages.publish(PERFORMANCE_PAGE, name, f"{text} On {pages.machine()}.", arguments)
    return len(speed_ups) == len(arguments.cases)

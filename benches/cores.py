"""A solve's recorded tasks, replayed on simulated cores, and that simulation beside two real threads."""

import subprocess
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

import grading
import pages
from measure import Stopwatch, load
from pages import figure, marked, mean
from places import PERFORMANCE_PAGE, ROOT, TARGET

CORES = (4, 8, 16, 32, 64)
HEADER = ["Model", "One thread, s", "2, measured", "2", *map(str, CORES)]


def replay(model: Path, bandwidth: int, cores: Sequence[int]) -> list[float]:
    """Simulated seconds on each number of cores, with the work cut for the largest."""
    # The feature changes the library, so its build must not replace the one that is measured.
    cargo = ["cargo", "bench", "--quiet", "--locked", "--target-dir", str(TARGET / "replay")]
    target = ["--features", "task-recording", "--bench", "replay", "--"]
    words = map(str, [model.resolve(), max(cores), bandwidth, *cores])
    done = subprocess.run([*cargo, *target, *words], cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"cannot replay {model.name}")
    seconds = [float(line.split()[1]) for line in done.stdout.splitlines()]
    print(f"{model.name}, simulated seconds: {dict(zip(cores, seconds, strict=True))}", file=sys.stderr)
    return seconds


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    if watch.options:
        raise ValueError("this command takes no --option")
    rows, figures = [], []
    for case in arguments.cases:
        lp = load(case.path)
        one, two = (watch.fastest(case.name, "freepath", lp, {"threads": count}) for count in (1, 2))
        if fault := grading.fault(case, one) or grading.fault(case, two):
            rows.append([case.name, marked("", fault), *[pages.MISSING] * (len(HEADER) - 2)])
            continue
        # Each speed-up is within one recording, so that a change in the machine's speed cancels.
        speed_ups = [one.seconds / two.seconds]
        for cores in ([2], CORES):
            alone, *shared = replay(case.path, arguments.bandwidth, [1, *cores])
            speed_ups += [alone / seconds for seconds in shared]
        figures.append((speed_ups, alone / one.seconds))
        rows.append([case.name, *map(figure, [one.seconds, *speed_ups])])
    if figures:
        columns = zip(*(speed_ups for speed_ups, _ in figures), strict=True)
        rows.append(["**Geometric mean**", "", *(f"**{figure(mean(column))}**" for column in columns)])
    note = (
        f"The simulated memory gives {arguments.bandwidth} GB/s. Cut for {max(CORES)} cores and recorded, "
        f"the work adds up to {figure(mean(excess for _, excess in figures))} times that of one thread.\n"
        f"On {pages.machine()}."
    )
    text = f"{pages.table(HEADER, rows)}\n\n{note}"
    pages.publish(PERFORMANCE_PAGE, f"cores-{arguments.label}", text, arguments)
    return len(figures) == len(arguments.cases)

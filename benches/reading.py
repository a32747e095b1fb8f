"""How fast freepath reads its own uncompressed MPS and LP copies of models."""

from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import pages
from measure import Stopwatch
from places import PERFORMANCE_PAGE
from solvers import Handle

HEADER = ["Model", "MPS: size", "MB/s", "LP: size", "MB/s"]


def seconds_to_read(path: Path) -> float:
    with Handle() as handle:
        start = perf_counter()
        handle.call("read", bytes(path))
        return perf_counter() - start


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    rows = []
    for case in arguments.cases:
        row = [case.name]
        with Handle() as handle, TemporaryDirectory() as folder:
            handle.call("read", bytes(case.path))
            for copy in (Path(folder, "copy.mps"), Path(folder, "copy.lp")):
                handle.call("write", bytes(copy))
                megabytes = copy.stat().st_size / 1e6
                seconds = min(seconds_to_read(copy) for _ in range(watch.repeats))
                row += [f"{megabytes:.1f} MB", f"{megabytes / seconds:.0f}"]
        rows.append(row)
    text = f"{pages.table(HEADER, rows)}\n\nOn {pages.machine()}."
    pages.publish(PERFORMANCE_PAGE, f"reading-{arguments.label}", text, arguments)
    return True

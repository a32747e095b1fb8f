"""The largest rank's memory by the number of ranks, and which of them solve one model under a cap."""

import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import certificates
import families
import launch
import pages
from measure import Stopwatch
from models import Lp
from places import DISTRIBUTED_PAGE, LIBRARY
from solvers import Handle, Result

# The factor is allocated in full by the first iteration, so more of them show nothing new.
BRIEF = "--iteration-limit=1"


def verdict(lp: Lp, result: Result) -> str:
    flaw = certificates.flaw(lp, result.status, result.answer) if result.answer else ""
    is_expected = result.status in ("optimal", "refused")
    return pages.marked(result.status, flaw or ("" if is_expected else result.status))


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    lp = families.supply_chain(arguments.rows)
    shared = launch.Launcher(launch.build(), watch)
    alone = launch.Launcher(LIBRARY.with_name("freepath"), watch)
    predicted = arguments.memory_limit
    limits = {
        f"`memory_limit` of {predicted} MB": (None, [f"--memory-limit={predicted}"]),
        f"`ulimit -d` of {arguments.ulimit} MB": (arguments.ulimit, []),
    }
    with TemporaryDirectory() as folder:
        model = Path(folder, "chain.mps")
        with Handle() as handle:
            handle.load(lp)
            handle.call("write", bytes(model))

        def capped(launcher: launch.Launcher, ranks: int | None, flags: list[str]) -> list[str]:
            results = (
                replace(launcher, cap=real).solve(model, ranks, flags + own) for real, own in limits.values()
            )
            return [verdict(lp, result) for result in results]

        # Under method=auto, a lack of memory would call in the first-order method.
        barrier = "--method=barrier"
        rows = [[f"`freepath {barrier}`", pages.MISSING, pages.MISSING, *capped(alone, None, [barrier])]]
        runs: list[tuple[str, int, list[str]]] = [(f"`-n {ranks}`", ranks, []) for ranks in arguments.ranks]
        for title, ranks, flags in [*runs, ("`-n 1`, out of core", 1, [f"--out-of-core={folder}"])]:
            figures = shared.solve(model, ranks, [*flags, BRIEF]).statistics
            if not figures:
                raise RuntimeError(f"freepath-mpi fails with {title} and no cap")
            first, other = figures["rank_0_megabytes"], figures["other_rank_megabytes"]
            peaks = [f"{peak:.0f}" if peak else pages.MISSING for peak in (max(first, other), other)]
            rows.append([title, *peaks, *capped(shared, ranks, flags)])
            print(*rows[-1], sep=", ", file=sys.stderr)
    header = ["Run", "Largest rank, MB", "Largest but rank 0, MB", *limits]
    entries = figures["factor_nonzeros"]
    size = (
        f"The model has {len(lp.row_lower):,} rows, {len(lp.cost):,} columns and {len(lp.value):,} nonzeros. "
        f"Its factor has {entries:,.0f}, which take {8e-6 * entries:.0f} MB."
    )
    pages.publish(DISTRIBUTED_PAGE, "ranks", f"{pages.table(header, rows)}\n\n{size}", arguments)
    return not any("✗" in cell for row in rows for cell in row)

"""How many answers of freepath-mpi hold, in each set, by the number of ranks."""

import sys
from argparse import Namespace

import certificates
import grading
import launch
import pages
from cases import Case
from measure import Failure, Stopwatch, load
from places import DISTRIBUTED_PAGE


def faults_of(launcher: launch.Launcher, case: Case, rank_counts: list[int]) -> dict[int, str]:
    lp, found = load(case.path), {}
    if isinstance(lp, Failure):
        return dict.fromkeys(rank_counts, str(lp))
    for ranks in rank_counts:
        result = launcher.solve(case.path, ranks)
        if result.answer:
            result.flaw = certificates.flaw(lp, result.status, result.answer)
            result.cost_of_x = lp.objective(result.answer.x)
        found[ranks] = grading.fault(case, result)
        counts = ("iterations", "attempts")
        effort = ", ".join(f"{name} {result.statistics.get(name, 0):.0f}" for name in counts)
        print(f"{case.name}, -n {ranks}: {found[ranks] or 'holds'}, {effort}", file=sys.stderr)
    return found


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    launcher, rows, faults = launch.Launcher(launch.build(), watch), [], []
    for title, cases in arguments.sets.items():
        found = {case.name: faults_of(launcher, case, arguments.ranks) for case in cases}
        held = (sum(not own[ranks] for own in found.values()) for ranks in arguments.ranks)
        rows.append([f"`{title}`", str(len(cases)), *map(str, held)])
        for name, own in found.items():
            faults += [f"- {name}, `-n {ranks}`: {fault}" for ranks, fault in own.items() if fault]
    table = pages.table(["Set", "Models", *(f"Hold with `-n {ranks}`" for ranks in arguments.ranks)], rows)
    pages.publish(DISTRIBUTED_PAGE, "distributed", "\n".join([table, "", *faults]).rstrip(), arguments)
    return not faults

"""freepath beside other open interior-point solvers."""

import math
from argparse import Namespace
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import grading
import pages
import peers
from cases import Case
from measure import Stopwatch, load
from pages import figure, marked, mean
from places import PERFORMANCE_PAGE, RESULTS
from solvers import Result

TITLES = {"freepath": "freepath", **peers.TITLES}
# Added to both sides of a ratio of times, so that the smallest models do not decide the mean.
SHIFT_SECONDS = 0.01


@dataclass(frozen=True)
class Comparison:
    """The solvers' results on one model."""

    case: Case
    results: dict[str, Result]

    def fault(self, solver: str) -> str:
        if solver == "freepath":
            return grading.fault(self.case, self.results[solver])
        return grading.peer_fault(self.case, self.results[solver], self.results.values())

    def seconds(self, solver: str) -> float:
        return math.inf if self.fault(solver) else self.results[solver].seconds

    def speed_up(self, limit: float) -> float:
        """Over the fastest peer. A failure costs freepath the limit; if all peers fail there is no ratio."""
        peer = min(self.seconds(solver) for solver in self.results if solver != "freepath")
        if peer == math.inf:
            return math.nan
        ours = limit if self.fault("freepath") else self.seconds("freepath")
        return (peer + SHIFT_SECONDS) / (ours + SHIFT_SECONDS)


def solved(models: Sequence[Comparison], solver: str) -> str:
    return f"{sum(not model.fault(solver) for model in models)} of {len(models)}"


def speed_up(models: Sequence[Comparison], limit: float) -> float:
    return mean(model.speed_up(limit) for model in models)


def by_model(models: Sequence[Comparison], solvers: Sequence[str], limit: float) -> str:
    def others(of: Callable[[str], Sequence[Result]]) -> list[str]:
        iterations = (f"{mean(result.iterations for result in of(solver)):.0f}" for solver in solvers)
        megabytes = (f"{mean(result.megabytes for result in of(solver)):,.1f}" for solver in solvers)
        return [" / ".join(cells).replace("nan", pages.MISSING) for cells in (iterations, megabytes)]

    def row(model: Comparison) -> list[str]:
        times = [marked(figure(model.seconds(s)), model.fault(s)) for s in solvers]
        return [model.case.name, *times, figure(model.speed_up(limit)), *others(lambda s: [model.results[s]])]

    common = [model for model in models if not any(map(model.fault, solvers))]
    means = [figure(mean(model.seconds(solver) for model in common)) for solver in solvers]
    means.append(f"**{figure(speed_up(models, limit))}**")
    means += others(lambda solver: [model.results[solver] for model in common])
    counts = [solved(models, solver) for solver in solvers]
    header = ["Model", *(f"{TITLES[solver]}, s" for solver in solvers), "Speed-up", "Iterations", "Peak MB"]
    rows = [*map(row, models), ["**Geometric mean**", *means], ["**Solved**", *counts, "", "", ""]]
    return (
        f"{pages.table(header, rows)}\n\n"
        f"Iterations and memory are in the order {' / '.join(TITLES[solver] for solver in solvers)}. The "
        f"mean speed-up covers the models that a peer solved,\nand the other means the {len(common)} that "
        "every solver did."
    )


def by_set(sets: Mapping[str, Sequence[Comparison]], rivals: Sequence[str], limit: float) -> str:
    everything = [model for models in sets.values() for model in models]
    groups = {**{f"`{name}`": models for name, models in sets.items()}, "**All**": everything}
    rows = [
        [label, *(solved(models, peer) for peer in rivals), figure(speed_up(models, limit))]
        for label, models in groups.items()
    ]
    header = ["Set", *(f"{TITLES[peer]} solves" for peer in rivals), "Speed-up"]
    failed = [f"{model.case.name} ({why})" for model in everything if (why := model.fault("freepath"))]
    return f"{pages.table(header, rows)}\n\nfreepath fails {', '.join(failed) or 'none of them'}."


def profile(models: Sequence[Comparison], solvers: Sequence[str], arguments: Namespace) -> str:
    """Draws the performance profile, and gives the Markdown that shows it."""
    # The plotting library is slow to load, and nothing else needs it.
    from plot import performance_profile

    picture = (PERFORMANCE_PAGE.parent if arguments.update else RESULTS) / f"profile-{arguments.label}.svg"
    picture.parent.mkdir(parents=True, exist_ok=True)
    performance_profile({TITLES[s]: [model.seconds(s) for model in models] for s in solvers}, picture)
    return f"![Performance profile on {arguments.label}]({picture.name if arguments.update else picture})"


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    solvers, options = ["freepath", *arguments.peers], {"threads": arguments.threads}

    def solve(case: Case) -> Comparison:
        lp = load(case.path)
        return Comparison(case, {solver: watch.fastest(case.name, solver, lp, options) for solver in solvers})

    sets = {name: [solve(case) for case in cases] for name, cases in arguments.sets.items()}
    models = [model for own in sets.values() for model in own]
    where = f"On {pages.machine()}, `threads={arguments.threads}`."
    if arguments.summary:
        text = f"{by_set(sets, arguments.peers, watch.limit)} {where}"
    else:
        text = f"{by_model(models, solvers, watch.limit)} {where}\n\n{profile(models, solvers, arguments)}"
    name = f"compare-{arguments.label}"
    pages.publish(PERFORMANCE_PAGE, name, text, arguments)
    rivals = ", ".join(TITLES[peer] for peer in arguments.peers)
    held, ratio = solved(models, "freepath"), figure(speed_up(models, watch.limit))
    pages.headline(name, f"{held} hold, {ratio} times as fast ({rivals})", arguments)
    return not any(model.fault("freepath") for model in models)

"""freepath beside Tables 1 to 3 of Cs. Mészáros, On free variables in interior point methods (1997).

The `paper` figures are his, for the solvers BPMPD and PCx on a Sparc 2000.
"""

import math
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from statistics import fmean

import grading
import pages
from cases import named
from measure import Failure, Stopwatch, load
from models import Lp, objective_error
from places import PAPERS_PAGE
from solvers import Options, Result

# Free columns at first, bounds relaxed, free columns after that, and those eliminated.
TABLE_1 = {
    "80bau3b": (0, 549, 434, 0),
    "bore3d": (0, 60, 53, 53),
    "capri": (0, 134, 115, 104),
    "dfl001": (0, 2179, 2179, 2179),
    "ganges": (0, 479, 433, 433),
    "greenbeb": (4, 1100, 1017, 704),
    "ken-18": (0, 86526, 24893, 24893),
    "nesm": (0, 110, 72, 72),
    "pds-10": (0, 20412, 6702, 6682),
    "pilot": (0, 660, 506, 106),
    "pilotnov": (0, 259, 232, 133),
    "scfxm1-2r-256": (0, 7215, 6413, 6413),
    "stocfor3": (0, 7515, 7515, 7242),
    "world": (0, 9116, 4812, 35),
}
# Factor nonzeros, thousands of flops and seconds a factorisation, each without and with elimination.
TABLE_2 = {
    "80bau3b": (53476, 53476, 893, 893, 0.74, 0.74),
    "bore3d": (1377, 613, 10, 4, 0.01, 0.01),
    "capri": (4983, 5020, 52, 89, 0.03, 0.04),
    "dfl001": (14313801, 1090680, 506614, 350559, 149.83, 116.23),
    "ganges": (25000, 15021, 291, 126, 0.13, 0.05),
    "greenbeb": (67414, 58184, 801, 748, 0.51, 0.45),
    "ken-18": (2194501, 2072844, 101168, 100600, 62.43, 58.11),
    "nesm": (32646, 30805, 524, 463, 0.21, 0.18),
    "pds-10": (1675223, 1006234, 460186, 190676, 141.94, 68.13),
    "pilot": (208150, 206365, 18336, 18408, 5.15, 5.12),
    "pilotnov": (51451, 54551, 2001, 2124, 0.54, 0.55),
    "scfxm1-2r-256": (551647, 591776, 6362, 8353, 5.31, 6.73),
    "stocfor3": (215413, 159583, 1477, 1396, 1.31, 0.97),
    "world": (1104334, 1113884, 52000, 52226, 19.60, 19.60),
}
# Iterations, seconds and significant digits, each of PCx and of BPMPD.
TABLE_3 = {
    "pldd000b": (39, 25, 14.08, 11.60, 6, 9),
    "pldd001b": (39, 24, 13.71, 12.56, 6, 10),
    "pldd002b": (39, 27, 13.78, 13.02, 6, 8),
    "pldd003b": (37, 26, 12.76, 13.01, 5, 9),
    "pldd004b": (39, 25, 13.96, 11.11, 5, 9),
    "pldd005b": (36, 25, 12.71, 11.25, 5, 9),
    "pldd006b": (37, 23, 13.39, 10.82, 7, 8),
    "pldd007b": (37, 24, 12.80, 10.82, 7, 9),
    "pldd008b": (38, 25, 14.07, 12.86, 6, 9),
    "pldd009b": (37, 24, 14.23, 11.84, 5, 9),
    "pldd010b": (37, 24, 14.17, 11.60, 6, 9),
    "pldd011b": (37, 25, 13.90, 11.61, 6, 9),
    "pldd012b": (35, 24, 13.45, 11.00, 5, 8),
}

LIKE_PCX = {"free_variables": "split", "relax_bounds": "off", "eliminate_free": "off"}
# A solve that ran on could fall back on the model without presolve, and report that one's figures.
FIRST_ITERATIONS = 5
# The digits of the optima in benches/sets/.
KNOWN_DIGITS = 11


class Bench:
    def __init__(self, watch: Stopwatch, threads: int) -> None:
        self.watch, self.threads, self.all_hold = watch, threads, True
        self.cases = {case.name: case for case in named([*TABLE_1, *TABLE_3])}

    def models(self, names: Iterable[str]) -> Iterator[tuple[str, Lp | Failure]]:
        return ((name, load(self.cases[name].path)) for name in names if name in self.cases)

    def solve(self, name: str, lp: Lp | Failure, options: Options, timed: bool = True) -> Result:
        watch = self.watch if timed else replace(self.watch, repeats=1)
        result = watch.fastest(name, "freepath", lp, {"threads": self.threads, **options})
        if not result.statistics:
            raise ValueError(f"{name}: {result.status}")
        return result


def correct_digits(objective: float, optimum: float) -> int:
    error = objective_error(objective, optimum)
    return math.floor(-math.log10(max(error, 10.0**-KNOWN_DIGITS))) if error < 1 else 0


def pairs(values: Sequence[float], formats: Sequence[str], between: str) -> list[str]:
    """One cell for each two values."""
    cells = zip(values[::2], values[1::2], formats, strict=True)
    return [f"{first:{style}}{between}{second:{style}}" for first, second, style in cells]


def side_by_side(first: Sequence[str], second: Sequence[str]) -> list[str]:
    return [cell for pair in zip(first, second, strict=True) for cell in pair]


def beside_paper(quantities: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    header = side_by_side([f"{name}, paper" for name in quantities], ["ours"] * len(quantities))
    return pages.table(["Model", *header], rows)


def table_1(bench: Bench) -> str:
    rows = []
    for name, lp in bench.models(TABLE_1):
        original, reduced = (
            bench.solve(name, lp, {"presolve": on, "iteration_limit": 0}, timed=False).statistics
            for on in ("off", "on")
        )
        ours = [original["free_cols"], reduced["bounds_relaxed"]]
        ours += [reduced["free_cols"], reduced["free_eliminated"]]
        rows.append([name, *side_by_side([f"{n:,}" for n in TABLE_1[name]], [f"{n:,.0f}" for n in ours])])
    return beside_paper(["Free at first", "Bounds relaxed", "Free after", "Eliminated"], rows)


def table_2(bench: Bench) -> str:
    rows = []
    for name, lp in bench.models(TABLE_2):
        runs = [
            bench.solve(name, lp, {"eliminate_free": on, "iteration_limit": FIRST_ITERATIONS}).statistics
            for on in ("off", "on")
        ]
        ours = [run["factor_nonzeros"] for run in runs] + [run["factor_flops"] / 1000 for run in runs]
        # The starting point takes one factorisation too.
        ours += [1000 * run["factor_seconds"] / (run["iterations"] + 1) for run in runs]
        paper = [*TABLE_2[name][:4], *(1000 * seconds for seconds in TABLE_2[name][4:])]
        cells = pairs(paper, [",.0f"] * 3, " → "), pairs(ours, [",.0f", ",.0f", ".2f"], " → ")
        rows.append([name, *side_by_side(*cells)])
    table = beside_paper(["Factor nonzeros", "Thousand flops", "Milliseconds"], rows)
    return f"{table}\n\nOur times are on {pages.machine()}, `threads={bench.threads}`."


def table_3(bench: Bench) -> str:
    def row(label: str, paper: Sequence[float], ours: Sequence[float], count: str) -> list[str]:
        cells = pairs(paper, [count, ".2f", count], " / "), pairs(ours, [count, ".3f", count], " / ")
        return [label, *side_by_side(*cells)]

    rows, published, measured = [], [], []
    for name, lp in bench.models(TABLE_3):
        runs = {"split": bench.solve(name, lp, LIKE_PCX), "default": bench.solve(name, lp, {})}
        faults = {way: grading.fault(bench.cases[name], run) for way, run in runs.items()}
        bench.all_hold &= not faults["default"]
        ours = [run.statistics[key] for key in ("iterations", "seconds") for run in runs.values()]
        ours += [correct_digits(run.objective, bench.cases[name].objective) for run in runs.values()]
        published.append(TABLE_3[name])
        measured.append(ours)
        notes = "".join(f" ({way}: {fault})" for way, fault in faults.items() if fault)
        rows.append(row(name + notes, TABLE_3[name], ours, ".0f"))
    if rows:
        paper = [fmean(column) for column in zip(*published, strict=True)]
        rows.append(row("**Mean**", paper, [fmean(column) for column in zip(*measured, strict=True)], ".1f"))
    return beside_paper(["Iterations", "Seconds", "Digits"], rows)


TABLES = {1: table_1, 2: table_2, 3: table_3}


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    bench = Bench(watch, arguments.threads)
    for number, table in TABLES.items():
        if arguments.table in (None, number):
            pages.publish(PAPERS_PAGE, f"meszaros-{number}", table(bench), arguments)
    return bench.all_hold

"""Unchanged glpsol with libfreepath-glpk preloaded: its answers, and its time beside GLPK's alone."""

import ctypes
import math
import os
import resource
import shutil
import subprocess
import sys
from argparse import Namespace
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import optional
import pages
from cases import Case
from measure import Stopwatch
from pages import figure
from places import ROOT
from solvers import MAXIMIZE, MINIMIZE, Handle

PAGE = ROOT / "docs/glpk.md"
ANSWERS_HEADER = ["Models", "Run", "Same answer", "Solved by freepath", "Over the time limit"]
TIMES_HEADER = ["Model", "GLPK alone, s", "With freepath, s", "Speed-up"]
PLAIN = "as it is"
# The mode and glpsol's flags.
RUNS = {PLAIN: ("auto", []), "forced": ("always", []), "`--interior`": ("auto", ["--interior"])}
TOLERANCE = 1e-7


@dataclass(frozen=True)
class Model:
    name: str
    flags: list[str]
    # What glpsol's objective lacks.
    offset: float = 0.0


@dataclass(frozen=True)
class Outcome:
    # NaN with no optimum.
    objective: float
    is_stopped: bool = False
    is_taken_over: bool = False
    cpu_seconds: float = math.nan
    is_late: bool = False

    def matches(self, reference: "Outcome") -> bool:
        if math.isnan(reference.objective):
            return math.isnan(self.objective) and not self.is_stopped
        return abs(self.objective - reference.objective) <= TOLERANCE * (1 + abs(reference.objective))


def readable_copy(case: Case, folder: Path) -> Model:
    """glpsol takes no OBJSENSE, and gives a constant the other sign, so both stay out of its file."""
    sense, offset, copy = ctypes.c_int(), ctypes.c_double(), folder / "copy.mps"
    with Handle() as handle:
        handle.call("read", bytes(case.path))
        handle.call("get_sense", ctypes.byref(sense))
        handle.call("get_offset", ctypes.byref(offset))
        handle.call("set_sense", MINIMIZE)
        handle.call("set_offset", ctypes.c_double(0))
        handle.call("write", bytes(copy))
    direction = "--max" if sense.value == MAXIMIZE else "--min"
    return Model(case.name, ["--freemps", str(copy), direction, "--nomip"], offset.value)


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def optimum_in(solution: Path) -> float:
    """From the line `s KIND ROWS COLUMNS STATUS... OBJECTIVE`."""
    line = next(line for line in solution.read_text(errors="replace").splitlines() if line.startswith("s "))
    *status, objective = line.split()[4:]
    return float(objective) if status in (["o"], ["f", "f"]) else math.nan


@dataclass(frozen=True)
class Glpsol:
    library: Path
    folder: Path
    watch: Stopwatch

    def solve(self, model: Model, run: str | None = None) -> Outcome:
        """One of the RUNS, or else GLPK alone."""
        environment, solution = dict(os.environ), self.folder / "solution"
        command = ["glpsol", *model.flags, "--tmlim", f"{self.watch.limit:.0f}", "--write", str(solution)]
        if run:
            environment["FREEPATH_GLPK_MODE"], flags = RUNS[run]
            options = " ".join(f"{name}={value}" for name, value in self.watch.options.items())
            environment.update(
                LD_PRELOAD=str(self.library), FREEPATH_GLPK_TRACE="1", FREEPATH_GLPK_OPTIONS=options
            )
            command += flags
        start = children_cpu_seconds()
        try:
            # glpsol's own limit leaves out the time of reading a model, and of factorising a basis.
            patience = 2 * self.watch.limit
            done = subprocess.run(
                command, cwd=self.folder, env=environment, capture_output=True, check=False, timeout=patience
            )
        except subprocess.TimeoutExpired:
            return Outcome(math.nan, is_stopped=True, cpu_seconds=patience, is_late=True)
        seconds = children_cpu_seconds() - start
        is_late = b"TIME LIMIT EXCEEDED" in done.stdout
        is_stopped = done.returncode != 0 or is_late
        objective = math.nan if is_stopped else optimum_in(solution) + model.offset
        print(f"{model.name}, {run or 'alone'}: {objective:.10g}, {seconds:.3f} s", file=sys.stderr)
        return Outcome(objective, is_stopped, b": freepath\n" in done.stderr, seconds, is_late)


# A model's name, its reference, and the outcome of each run.
Comparison = tuple[str, Outcome, dict[str, Outcome]]


def compare_case(glpsol: Glpsol, case: Case, is_timed: bool) -> Comparison:
    model = readable_copy(case, glpsol.folder)
    reference = glpsol.solve(model) if is_timed or not case.status else Outcome(case.objective)
    return case.name, reference, {run: glpsol.solve(model, run) for run in RUNS}


def compare_examples(glpsol: Glpsol, examples: Path) -> list[Comparison]:
    """Most have integer variables, so none is run with --interior. Some write files beside themselves."""
    shutil.copytree(examples, glpsol.folder, dirs_exist_ok=True)
    models = [Model(path.stem, ["--math", path.name]) for path in sorted(examples.glob("*.mod"))]
    if not models:
        raise ValueError(f"found no .mod file in {examples}")
    return [
        (model.name, alone, {run: glpsol.solve(model, run) for run in RUNS if not RUNS[run][1]})
        for model in models
        if not (alone := glpsol.solve(model)).is_stopped
    ]


def answer_rows(title: str, comparisons: list[Comparison]) -> list[list[str]]:
    rows = []
    for run in RUNS:
        pairs = [(name, known, own[run]) for name, known, own in comparisons if run in own]
        pairs = [pair for pair in pairs if not pair[1].is_stopped]
        late = ", ".join(name for name, _, outcome in pairs if outcome.is_late) or pages.MISSING
        pairs = [pair for pair in pairs if not pair[2].is_late]
        wrong = ", ".join(name for name, known, outcome in pairs if not outcome.matches(known))
        taken_over = sum(outcome.is_taken_over for _, _, outcome in pairs)
        if pairs:
            rows.append([title, run, pages.marked(f"all {len(pairs)}", wrong), str(taken_over), late])
    return rows


def time_row(name: str, alone: Outcome, outcomes: dict[str, Outcome]) -> list[str]:
    over, before, after = "over " if alone.is_stopped else "", alone.cpu_seconds, outcomes[PLAIN].cpu_seconds
    return [name, over + figure(before), figure(after), over + figure(before / after)]


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    sets: dict[str, list[Case]] = vars(arguments).get("sets", {})
    if not sets and not arguments.examples:
        raise ValueError("name a set or a folder, or give --examples")
    answers, times = [], []
    with TemporaryDirectory() as folder:
        glpsol = Glpsol(optional.build("glpk", "libfreepath-glpk.so"), Path(folder), watch)
        for title, cases in sets.items():
            timed = {case.name for case in cases if arguments.time and arguments.time.search(case.name)}
            comparisons = [compare_case(glpsol, case, case.name in timed) for case in cases]
            answers += answer_rows(title, comparisons)
            times += [time_row(*comparison) for comparison in comparisons if comparison[0] in timed]
        if arguments.examples:
            answers += answer_rows("GLPK's examples", compare_examples(glpsol, arguments.examples))
    text = pages.table(ANSWERS_HEADER, answers)
    if times:
        text += f"\n\n{pages.table(TIMES_HEADER, times)}\n\n"
        text += f"CPU time of the whole command, all threads added up, on {pages.machine()}."
    pages.publish(PAGE, f"glpsol-{vars(arguments).get('label', 'examples')}", text, arguments)
    return all(row[2].startswith("all") for row in answers)

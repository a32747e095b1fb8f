"""Builds freepath-mpi, and runs it or the freepath command on a model file."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import optional
from certificates import Answer
from measure import Stopwatch
from solvers import Result

# Seconds past the time limit after which a command counts as hung.
PATIENCE = 60
OUT_OF_MEMORY = 5


def build() -> Path:
    """The freepath-mpi that FREEPATH_MPI names, or else a new one."""
    if named := os.environ.get("FREEPATH_MPI"):
        return Path(named)
    return optional.build("mumps", "freepath-mpi")


def read_solution(path: Path) -> Result:
    solution = json.loads(path.read_text(encoding="utf-8"))
    x, y, z = (
        np.array([line[field] for line in solution[table]], np.float64)
        for table, field in (("columns", "value"), ("rows", "dual"), ("columns", "reduced_cost"))
    )
    ray = solution.get("dual_ray", solution.get("primal_ray"))
    answer = Answer(x, y, z, None if ray is None else np.array(ray, np.float64))
    return Result(solution["status"], objective=solution["objective"], answer=answer)


@dataclass(frozen=True)
class Launcher:
    program: Path
    watch: Stopwatch
    # Megabytes of `ulimit -d` for each process.
    cap: int | None = None

    def solve(self, model: Path, ranks: int | None, flags: Sequence[str] = ()) -> Result:
        """With no `ranks`, there is no mpirun. The result's statistics are those that --stats prints."""
        command = ["timeout", f"{self.watch.limit + PATIENCE:.0f}"]
        if ranks:
            command += ["mpirun", "-n", str(ranks)]
        if self.cap:
            command += ["sh", "-c", f'ulimit -d {self.cap * 10**6 // 1024} && exec "$@"', "sh"]
        options = [f"--{name}={value}" for name, value in self.watch.options.items()]
        with TemporaryDirectory() as folder:
            solution = Path(folder, "solution.json")
            command += [str(self.program), str(model), "--quiet", "--stats", f"--solution={solution}"]
            command += [f"--time-limit={self.watch.limit}", *options, *flags]
            done = subprocess.run(
                command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False
            )
            if done.returncode == OUT_OF_MEMORY:
                return Result("refused")
            if not solution.is_file():
                sys.stderr.write(done.stderr)
                return Result(f"exit code {done.returncode}")
            result = read_solution(solution)
        result.statistics = {name: float(value) for name, value in map(str.split, done.stdout.splitlines())}
        return result

"""A problem as a string in CPLEX LP format."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from .._convert import text
from .._library import LogCallback
from .._problem import Problem


def write_lp(problem: Problem) -> str:
    with TemporaryDirectory() as folder:
        path = Path(folder, "model.lp")
        problem.write(path)
        return path.read_text(encoding="utf-8")


def read_lp(content: str) -> Problem:
    """Refuses what the library would relax, of which only its log tells."""
    problem = Problem()
    notices: list[str] = []
    listen = LogCallback(lambda _user, line: notices.append(line.decode(errors="replace")))
    with TemporaryDirectory() as folder:
        path = Path(folder, "model.lp")
        path.write_text(content, encoding="utf-8")
        problem.options["log"] = 1
        problem._handle.call("set_log_callback", listen, None)
        problem._handle.call("read", text(os.fspath(path)))
        problem._handle.call("set_log_callback", LogCallback(), None)
        problem.options["log"] = 0
    for notice in notices:
        if "columns are relaxed" in notice:
            cause = notice.removeprefix(f"{path}: ").replace("are relaxed", "would be relaxed")
            raise ValueError(f"freepath solves only continuous models: {cause}")
    return problem

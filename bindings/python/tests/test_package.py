"""The package as it is installed, and the examples of its manual."""

import ctypes
import os
import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from typing import get_args, get_type_hints

import pytest

import freepath
from freepath import _library

ROOT = Path(__file__).parents[3]
PACKAGE = Path(freepath.__file__).parent
HEADER = re.sub(r"/\*.*?\*/|FREEPATH_API\s", "", (ROOT / "include/freepath.h").read_text(), flags=re.S)


def run(code, cwd, *flags, **environment):
    command = [sys.executable, *flags, "-c", code]
    return subprocess.check_output(command, cwd=cwd, env=os.environ | environment, text=True)


def test_the_wheel_is_what_runs():
    assert PACKAGE.is_relative_to(sys.prefix) and (PACKAGE / "py.typed").exists()
    assert freepath.__version__ == metadata.version("freepath")
    assert re.search(r"Tag: py3-none-(?!any)", metadata.distribution("freepath").read_text("WHEEL"))


def test_the_wheel_installs_the_command():
    printed = subprocess.check_output([Path(sys.executable).with_name("freepath"), "--version"], text=True)
    assert printed == f"freepath {freepath.__version__}\n"


def test_the_copy_from_git_solves_and_needs_no_extra(tmp_path):
    place = os.environ["FREEPATH_FROM_GIT"]
    code = """
import sys
sys.modules.update(cvxpy=None, linopy=None, optlang=None, pulp=None, pyomo=None)
import freepath
print(freepath.__path__[0], round(freepath.linprog([2], [[-1]], [-3]).fun, 6))
"""
    assert run(code, tmp_path, PYTHONPATH=place) == f"{place}/freepath 6.0\n"


def test_prototypes_match_the_header():
    types = {
        "void": None,
        "int": ctypes.c_int,
        "double": ctypes.c_double,
        "int *": _library.Ints,
        "double *": _library.Doubles,
        "char *": ctypes.c_char_p,
        "void *": ctypes.c_void_p,
        "freepath_problem *": ctypes.c_void_p,
        "freepath_log_callback": _library.LogCallback,
        "freepath_progress_callback": _library.ProgressCallback,
    }
    for name, declared in _library.PROTOTYPES.items():
        result, arguments = re.search(rf"^(.*)\bfreepath_{name}\(([^)]*)\);", HEADER, re.M).groups()
        spelled = [result] + [re.sub(r"\w+$", "", a) for a in arguments.split(",") if a != "void"]
        assert declared == [types[each.replace("const", "").strip()] for each in spelled], name


def test_constants_and_statuses_match_the_library():
    for name, value in vars(_library).items():
        if isinstance(value, int):
            assert f"#define FREEPATH_{name} {value}\n" in HEADER
    names = {_library.library.freepath_status_name(code).decode() for code in range(1, 100)}
    assert names - {"unknown"} == set(get_args(get_type_hints(freepath.Solution)["status"]))


def examples():
    """Each Python block of the manual, with the block of output that follows it."""
    for page in ("python.md", "exact.md", "modelling-systems.md", "cobra.md"):
        text = (ROOT / "docs" / page).read_text()
        found = re.findall(r"```python\n([^`]*)```\n\n```text\n([^`]*)```", text)
        assert len(found) == text.count("```python") > 0
        yield from (pytest.param(*example, id=f"{page}-{index}") for index, example in enumerate(found))


@pytest.mark.parametrize("code, output", list(examples()))
def test_example(code, output, tmp_path):
    if "CDLL" in code:
        # Without site-packages, and with the library under the name that it is installed by.
        assert len(code.splitlines()) <= 20
        shutil.copy(
            PACKAGE / "libfreepath.so", tmp_path / f"libfreepath.so.{freepath.__version__.split('.')[0]}"
        )
        assert run(code, tmp_path, "-S", LD_LIBRARY_PATH=str(tmp_path)) == output
    else:
        assert run(code, tmp_path) == output


def test_getting_started(tmp_path):
    text = (ROOT / "docs/getting-started.md").read_text()
    model, code = (re.search(rf"```{language}\n([^`]*)```", text)[1] for language in ("text", "python"))
    (tmp_path / "plan.lp").write_text(model)
    assert run(code, tmp_path).split() == ["36.0", "39.0"]

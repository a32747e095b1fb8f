"""optlang's settings, and the options that they stand for."""

from collections.abc import Callable, Mapping
from functools import partial
from math import inf
from typing import Any, Literal, TypeAlias

from optlang import interface

from .._options import Value
from .._problem import Problem

Presolve: TypeAlias = bool | Literal["auto"]

# The option `log` for each verbosity. Level 1 asks for errors alone, and those are exceptions.
_LOG = (0, 0, 1, 2)
# Integrality means nothing here, but goes with the model to the next solver.
_TOLERANCES = {"feasibility": 1e-8, "optimality": 1e-8, "integrality": 1e-5}


class Configuration(interface.MathematicalProgrammingConfiguration):
    """The settings that optlang's solvers share. Other options go in `model.problem.options`."""

    def __init__(
        self,
        presolve: Presolve = "auto",
        verbosity: int = 0,
        timeout: float | None = None,
        tolerances: Mapping[str, float] | None = None,
        **kwargs: Any,
    ) -> None:
        self._tolerances = dict(_TOLERANCES)
        super().__init__(**kwargs)
        self.presolve, self.verbosity, self.timeout = presolve, verbosity, timeout
        # Those of another solver may have other names too.
        for name, value in (tolerances or {}).items():
            if name in _TOLERANCES:
                self._set_tolerance(name, value)

    @property
    def presolve(self) -> Presolve:
        """True, False or "auto", which is True. A start from a basis has no presolve."""
        return self._presolve

    @presolve.setter
    def presolve(self, value: Presolve) -> None:
        if value not in (True, False, "auto"):
            raise ValueError(f'presolve must be True, False or "auto", not {value!r}')
        self._presolve = value

    @property
    def verbosity(self) -> int:
        """0 and 1 are silent, 2 gives the log, and 3 adds detail."""
        return self._verbosity

    @verbosity.setter
    def verbosity(self, value: int) -> None:
        if value not in range(len(_LOG)):
            raise ValueError(f"verbosity must be 0, 1, 2 or 3, not {value!r}")
        self._verbosity = int(value)

    @property
    def timeout(self) -> float | None:
        """The most seconds for each solve."""
        return self._timeout

    @timeout.setter
    def timeout(self, value: float | None) -> None:
        if value is not None:
            _check("time_limit", value)
        self._timeout = value

    def _tolerance_functions(self) -> dict[str, tuple[Callable[[], float], Callable[[float], None]]]:
        get = self._tolerances.__getitem__
        return {name: (partial(get, name), partial(self._set_tolerance, name)) for name in _TOLERANCES}

    def _set_tolerance(self, name: str, value: float) -> None:
        if name != "integrality":
            _check("tolerance", value)
        self._tolerances[name] = value

    def _options(self) -> dict[str, Value]:
        return {
            "presolve": "on" if self._presolve else "off",
            "log": _LOG[self._verbosity],
            "time_limit": inf if self._timeout is None else float(self._timeout),
            # One tolerance serves for both, so loosening one must not loosen the other.
            "tolerance": float(min(self._tolerances["feasibility"], self._tolerances["optimality"])),
        }

    def __getstate__(self) -> dict[str, Any]:
        settings = {name: getattr(self, name) for name in ("presolve", "verbosity", "timeout")}
        return settings | {"tolerances": dict(self._tolerances)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Configuration.__init__(self, **state)


def configuration_of(model: Any) -> Configuration:
    """The settings that the options of the model's problem stand for."""
    options = model.problem.options
    return Configuration(
        presolve="auto" if options["presolve"] == "on" else False,
        verbosity=_LOG.index(options["log"]),
        timeout=None if options["time_limit"] == inf else options["time_limit"],
        tolerances=dict.fromkeys(("feasibility", "optimality"), options["tolerance"]),
        problem=model,
    )


def _check(option: str, value: float) -> None:
    """Has the library refuse a bad value now, and not at the next solve."""
    Problem().options[option] = float(value)

"""Whether a result counts. freepath needs a certificate; a peer only the status and the objective."""

from collections.abc import Iterable

from cases import VERDICTS, Case
from models import objective_error
from solvers import Result

# The peers stop on measures of their own, so they get the benefit of a digit.
OUR_TOLERANCE, PEER_TOLERANCE = 1e-7, 1e-6


def disagreement(result: Result, status: str, objective: float, tolerance: float) -> str:
    if result.status != status:
        return result.status
    if status != "optimal":
        return ""
    claimed = [result.objective] if result.cost_of_x is None else [result.objective, result.cost_of_x]
    errors = (objective_error(value, objective) for value in claimed)
    return next((f"objective off by {error:.0e}" for error in errors if not error <= tolerance), "")


def fault(case: Case, result: Result) -> str:
    """Empty if freepath's result holds: its certificate passes, and it is the known answer if any."""
    if result.status not in VERDICTS:
        return result.status
    known = (case.status, case.objective) if case.status else (result.status, result.objective)
    return disagreement(result, *known, OUR_TOLERANCE) or result.flaw


def peer_fault(case: Case, result: Result, everyone: Iterable[Result]) -> str:
    """Empty if the result is the known answer, or where none is known, that of most of `everyone`."""
    if case.status is not None:
        return disagreement(result, case.status, case.objective, PEER_TOLERANCE)
    if result.status not in VERDICTS:
        return result.status
    votes = [
        not disagreement(result, other.status, other.objective, PEER_TOLERANCE)
        for other in everyone
        if other.status in VERDICTS
    ]
    return "" if 2 * sum(votes) > len(votes) else "disputed"

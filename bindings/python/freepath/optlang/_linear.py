"""Between optlang's symbolic expressions and bounds, and numbers."""

from collections.abc import Iterable
from math import inf, isfinite
from typing import Any, NamedTuple

from optlang import symbolics

from .._adapter import interval

# The library reads a bound of this size as infinite.
_INFINITE = 1e20


class Linear(NamedTuple):
    terms: list[tuple[Any, float]]
    """Pairs of a variable and its coefficient."""
    constant: float


def parse(expression: Any) -> Linear:
    """The terms of an expression of SymPy or SymEngine, which must be linear."""
    expression = symbolics.sympify(expression)
    parts = expression.as_coefficients_dict()
    if not all(part.is_Symbol or part.is_Number for part in parts):
        parts = expression.expand().as_coefficients_dict()
    slopes: dict[Any, float] = {}
    constant = 0.0
    for part, factor in parts.items():
        if part.is_Symbol:
            variable, slope = part, factor
        elif part.free_symbols:
            variable = next(iter(part.free_symbols))
            slope = factor * part / variable
            if slope.free_symbols:
                raise ValueError(f"freepath solves only linear models, and the term {part} is not linear")
        else:
            constant += finite(factor * part)
            continue
        slopes[variable] = slopes.get(variable, 0.0) + finite(slope)
    return Linear(list(slopes.items()), constant)


def express(terms: Iterable[tuple[Any, float]], constant: float = 0.0) -> Any:
    products = [symbolics.mul((symbolics.Real(factor), variable)) for variable, factor in terms]
    total = symbolics.add(products)
    return total + constant if constant else total


def finite(coefficient: Any) -> float:
    number = float(coefficient)
    if not isfinite(number):
        raise ValueError(f"a coefficient or constant must be finite, not {number}")
    return number


def bounds(element: Any) -> tuple[float, float]:
    """Those of a variable or constraint, if the library would take them."""
    lower, upper = map(float, interval(element.lb, element.ub))
    if not (lower < _INFINITE and upper > -_INFINITE):
        raise ValueError(f"{element.name} cannot have the bounds {lower} and {upper}")
    return lower, upper


def optional(bound: float) -> float | None:
    return None if abs(bound) == inf else bound

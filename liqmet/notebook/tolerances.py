"""The four rules that may set a claim's tolerance. Each adds to the rounding of the printed result."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ..laws.viscosity import Numbers


class Tolerance(NamedTuple):
    """`amount` is a number, a Series by row, or a pair of them: below and above the recomputed value."""

    amount: Numbers
    basis: str
    inputs: str = "paper"


def half_unit(printed: str) -> float:
    """Half a unit in the last printed digit.

    >>> half_unit("0.080"), half_unit("1600")
    (0.0005, 0.5)
    """
    return float(Decimal(5).scaleb(int(Decimal(printed).as_tuple().exponent) - 1))


def within_factor(value: Numbers, factor: Numbers) -> tuple[Numbers, Numbers]:
    """The amounts below and above a value that is known to within a factor.

    >>> [float(side) for side in within_factor(-10, 2)]
    [10.0, 5.0]
    """
    ends = value * factor, value / factor
    return value - np.minimum(*ends), np.maximum(*ends) - value


def rounding(formula: Callable[..., Numbers] | None = None, *inputs: tuple[Numbers, Numbers]) -> Tolerance:
    """The rounding of the printed `inputs`, each from `Paper.rounded`, carried through `formula`.

    >>> round(float(rounding(lambda a, b: a * b, (2.0, 0.05), (3.0, 0.5)).amount), 6)
    1.15
    """
    if formula is None:
        return Tolerance(0.0, "rounding of the result")
    values = [value for value, _ in inputs]
    amount = 0.0
    for i, (value, step) in enumerate(inputs):
        up, down = (formula(*values[:i], value + sign * step, *values[i + 1 :]) for sign in (1, -1))
        amount = amount + np.abs(up - down) / 2
    return Tolerance(amount, "rounding of the result and its inputs")


def stated(amount: Numbers, what: str, inputs: str = "paper") -> Tolerance:
    """An accuracy that the paper states."""
    return Tolerance(amount, f"stated accuracy: {what}", inputs)


def reading(amount: Numbers, what: str) -> Tolerance:
    """The error of a value that the author took off a graph."""
    return Tolerance(amount, f"reading error: {what}")


def substitute(amount: Numbers, what: str) -> Tolerance:
    """The uncertainty of outside data that stand in for the paper's own."""
    return Tolerance(amount, f"substitute data: {what}", "substitute")

"""The steps that the methods report, and the failures."""

from dataclasses import dataclass
from typing import ClassVar

from ...errors import NoClosedFormError, SummationError
from ...formulas import Formula, Sum
from ...regular import Derivation, Step


@dataclass(frozen=True)
class Failure:
    """Why a method that applies gives no value."""

    reason: str
    is_proved: bool = False  # that there is no closed form

    def message(self) -> str:
        return f"no closed form was found: {self.reason}"


@dataclass(frozen=True)
class NoClosedForm(Failure):
    """None was found by a search that says how complete it is."""

    def message(self) -> str:
        return self.reason


def failure_of(error: SummationError) -> Failure:
    """For an error of the layers below."""
    return NoClosedForm(str(error), error.is_proved) if isinstance(error, NoClosedFormError) else Failure(str(error))


@dataclass(frozen=True)
class Range(Step):
    """The range of ``node`` is not empty."""

    node: Formula


@dataclass(frozen=True)
class Cited(Step):
    """The sum ``node`` has this ``value``, by a theorem that is not derived here. A proof prints ``lead`` before."""

    is_rational = False
    lead: ClassVar[str] = "A known theorem gives"
    node: Formula
    value: Formula


class PartialFractions(Cited):
    """The summand is rational, and its polar parts give polygamma values."""

    is_rational = True
    lead = "Partial fractions give"


class ClassicalSeries(Cited):
    lead = "A classical series gives"


@dataclass(frozen=True)
class Added(Step):
    """The terms or factors of ``node`` are taken as they come."""

    is_rational = False
    node: Formula


@dataclass(frozen=True)
class Difference(Step):
    """The summand ``f`` is g(k + 1) - g(k), and so its sum over a range is ``value``."""

    is_rational = False
    f: Formula
    g: Formula
    k: str
    low: Formula
    high: Formula
    value: Formula
    integers: frozenset[str]


@dataclass(frozen=True)
class Solved(Step):
    """For t = m ``len(sides)`` + r from ``start`` on, the sum is ``sides[r]`` at m, by its recurrence."""

    is_rational = False
    node: Sum
    t: str
    sides: tuple[Formula, ...]
    start: int


@dataclass(frozen=True)
class Left(Step):
    """The sum ``node`` stays. It has a ``failure`` if its terms depend on its length, and so it is no answer."""

    is_rational = False
    node: Formula
    failure: Failure | None = None


def first_failure(found: Derivation) -> Failure | None:
    return next((step.failure for step in found.steps_of(Left) if step.failure), None)

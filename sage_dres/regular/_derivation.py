"""What a method returns: a value with all that it rests on."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Protocol, TypeVar

from ..constants import is_zero
from ..formulas import Formula, Point
from ..regions import Condition, Kind, Scope


@dataclass(frozen=True)
class Step:
    """One argument of a derivation. It ``is_rational`` unless it sums terms that are no rational functions."""

    is_rational: ClassVar[bool] = True


@dataclass(frozen=True)
class Limit(Step):
    """A zero meets a pole in ``f``, whose value is therefore a limit."""

    f: Formula


@dataclass(frozen=True)
class Needed(Step):
    """The value is infinite, or a series diverges, where the real part of ``margin`` is negative."""

    margin: Formula


SomeStep = TypeVar("SomeStep", bound=Step)


class Derivation(NamedTuple):
    """The ``value`` holds throughout a scope if the ``conditions`` on the parameters do, by these ``steps``."""

    value: Formula
    conditions: tuple[Condition, ...] = ()
    steps: tuple[Step, ...] = ()

    def steps_of(self, kind: type[SomeStep]) -> list[SomeStep]:
        return [step for step in dict.fromkeys(self.steps) if isinstance(step, kind)]

    def by_continuity(self, scope: Scope) -> Derivation:
        """
        For a value that is known to be continuous in the generic parameters: without the conditions that only exclude
        a thin set of those. The final formula gets its own, and then holds on that set as a limit.
        """
        return self._replace(conditions=tuple(c for c in self.conditions if not _is_thin(c, scope)))


def _is_thin(condition: Condition, scope: Scope) -> bool:
    """Whether a condition fails only on a thin set of values of the generic parameters."""
    if condition.is_of_convergence or condition.names <= scope.integers:
        return False
    return condition.kind != Kind.NONZERO or is_zero(condition.f) is False


class Evaluator(Protocol):
    """What the rules for single functions need of ``Regular``."""

    scope: Scope

    def written(self, f: Formula, point: Point) -> Formula: ...

    def require(self, *conditions: Condition) -> None: ...

    def require_nonzero(self, f: Formula) -> None: ...

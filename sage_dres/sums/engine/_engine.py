"""
The engine: it offers a sum to each of a list of methods in turn, and returns what the first one derives.

A method is a module with two functions. ``applies(problem)`` says whether the problem is of its kind, and
``derive(problem)`` returns a ``Derivation`` or a ``Failure``. One that only simplifies hands the rest to the methods
after it, by ``problem.continued``. Either function may ask the scope a question that divides it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Protocol, TypeVar

from ...errors import SummationError, UndecidedError
from ...formulas import ZERO, Formula, Point, Ranged, Sum
from ...formulas import functions as fn
from ...regions import Condition, Run, Scope
from ...regular import Derivation, Regular
from ._steps import Failure, Left

Problem = TypeVar("Problem", contravariant=True)
Found = TypeVar("Found")


class Method(Protocol[Problem]):
    def applies(self, problem: Problem, /) -> bool: ...

    def derive(self, problem: Problem, /) -> Derivation | Failure: ...


@dataclass(frozen=True)
class Whole:
    """A sum or a product as it is written, at a point whose coordinates are forms of a scope."""

    node: Ranged
    point: Point
    scope: Scope
    engine: Engine
    methods: Sequence[Method[Whole]]  # those that have not been tried

    def continued(self) -> Derivation:
        """What the later methods make of it."""
        for i, method in enumerate(self.methods):
            problem = replace(self, methods=self.methods[i + 1 :])
            if method.applies(problem) and isinstance(found := method.derive(problem), Derivation):
                return found
        raise AssertionError("the last method takes every range")


@dataclass(frozen=True)
class Summand:
    """
    A formula that is regular on a run, to be summed over it.

    It comes with the conditions that are ``given`` already, and ``doubt`` says why its convergence is open.
    """

    f: Formula
    run: Run
    engine: Engine
    methods: Sequence[Method[Summand]]  # those that have not been tried
    given: tuple[Condition, ...] = ()
    doubt: UndecidedError | None = None

    @property
    def node(self) -> Sum:
        return Sum(self.f, self.run.name, *self.run.ends)

    def continued(self, f: Formula) -> Derivation:
        """What the later methods make of a summand. If all fail, the sum stays."""
        failure = None
        for i, method in enumerate(self.methods if f else ()):
            problem = Summand(f, self.run, self.engine, self.methods[i + 1 :], self.given, self.doubt)
            if method.applies(problem):
                if isinstance(found := method.derive(problem), Derivation):
                    return found
                failure = found
        return replace(self, f=f).left(failure) if f else Derivation(ZERO)

    def left(self, failure: Failure | None = None) -> Derivation:
        """The sum as it is. A series runs upwards."""
        run = self.run
        node = self.node if run.low is not None else Sum(run.outwards(self.f), run.name, ZERO, fn.INFINITY)
        return Derivation(node, (), (Left(node, failure if run.count is not None else None),))


class Methods(NamedTuple):
    """Those for a ``whole`` sum or product, for a ``finite`` run, and for a run of a ``series``."""

    whole: tuple[Method[Whole], ...]
    finite: tuple[Method[Summand], ...]
    series: tuple[Method[Summand], ...]


@dataclass(frozen=True, eq=False)
class Engine:
    """
    It applies its ``methods``, and may know some ``antidifferences`` beforehand.

    If there is a table of ``found`` results, each search is looked up in it and added to it; if that ``is_closed``,
    nothing is searched for.
    """

    methods: Methods
    antidifferences: Mapping[Formula, Formula] = field(default_factory=dict)
    found: dict[Hashable, Any] | None = None
    is_closed: bool = False

    def on(self, scope: Scope) -> Summer:
        return Summer(scope, self)

    def evaluated(self, f: Formula, point: Point, scope: Scope) -> Derivation:
        """The value of a formula throughout a scope, with its sums done; ``PoleError`` if it has none."""
        summer = self.on(scope)
        return summer.derivation(summer.at(f, point))

    def summed(self, node: Ranged, point: Point, scope: Scope) -> Derivation:
        return Whole(node, point, scope, self, self.methods.whole).continued()

    def over_run(self, f: Formula, run: Run, given: Iterable[Condition] = ()) -> Derivation:
        methods = self.methods.series if run.count is None else self.methods.finite
        return Summand(f, run, self, methods, tuple(given)).continued(f)

    def searched(self, search: Callable[..., Found], *arguments: Any) -> Found:
        """The result of a search, which a proof keeps so that it can be checked without one."""
        if self.found is None:
            return search(*arguments)
        if (key := (search.__name__, *arguments)) not in self.found:
            if self.is_closed:
                raise UndecidedError(f"the proof does not have the result of {search.__name__} for {arguments[0]}")
            try:
                self.found[key] = search(*arguments)
            except SummationError as error:
                self.found[key] = error
        if isinstance(result := self.found[key], SummationError):
            raise result
        return result


class Summer(Regular):
    """Writes formulas in regular form, and has an engine do their sums."""

    def __init__(self, scope: Scope, engine: Engine) -> None:
        super().__init__(scope)
        self.engine = engine

    def ranged(self, f: Ranged, point: Point) -> Formula:
        return self.take(self.engine.summed(f, point, self.scope))

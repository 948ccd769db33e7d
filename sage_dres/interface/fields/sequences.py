"""Elements of a difference field as sequences."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import Any

from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.structure.element import parent
from sage.structure.sage_object import SageObject

from ..._progress import progress
from ..._startup import require_main_thread
from ...arith import substitute
from ...errors import PoleError
from ...limits import _check_size
from ...storage import _stored_as
from ..definite.closed_form import ClosedForm
from ..results._summands import as_list
from ._definite import sum_of
from ._layout import value_of


@_stored_as("RecurrentSequence")
class RecurrentSequence(SageObject):
    """
    The values of an element on the solution with given initial values, as its method ``sequence`` returns them.

    ``s(n)`` and ``s[n]`` are the value at `x = n`, and ``s[a:b]`` is the list of those for ``a <= n < b``. Each is
    found by running the recurrence, backwards if need be. A :class:`~sage_dres.errors.PoleError` tells whether the
    element or the recurrence has a pole.

    EXAMPLES::

        sage: F.<t0,t1> = PRecursiveField(QQ['x'], [1, 1])
        sage: s = (1/t0).sequence([0, 1]); s
        Sequence of 1/t0 with t0 = 0, t1 = 1 at x = 0
        sage: s(10), s[-3:0]
        (1/55, [1/2, -1, 1])
        sage: s(0)
        Traceback (most recent call last):
        ...
        sage_dres.errors.PoleError: 1/t0 has a pole at x = 0

    TESTS::

        sage: TestSuite(s).run()
        sage: PRecursiveField(QQ['x'], ['1/(x - 2)']).gen().sequence([1])(5)
        Traceback (most recent call last):
        ...
        sage_dres.errors.PoleError: the recurrence has a pole in the step from x = 2 to 3; give initial values beyond it
    """

    def __init__(self, element: Any, initial: Any, start: Any, parameters: Mapping[str, Any]) -> None:
        layout = element.parent()._layout
        if isinstance(initial, Mapping):
            by_name = {str(name): value for name, value in initial.items()}
            initial = [by_name[t] for t in layout.generators] if set(by_name) == set(layout.generators) else []
        if len(initial := as_list(initial)) != len(layout.generators):
            raise ValueError(f"expected one initial value for each of {', '.join(layout.generators)}")
        if unknown := sorted(set(parameters) - set(layout.parameters)):
            raise ValueError(f"{unknown[0]} is not a parameter of the field")
        self._element, self._fraction, self._layout = element, element.element(), layout
        self._initial, self._start = tuple(map(value_of, initial)), operator.index(start)
        self._parameters = {name: value_of(value) for name, value in parameters.items()}
        self._constants = layout.free([name for name in layout.parameters if name not in parameters]) | self._parameters
        self._latest = (self._start, self._initial)

    def _point(self, n: int, state: tuple) -> dict[str, Any]:
        return self._constants | {self._layout.variable: ZZ(n)} | dict(zip(self._layout.generators, state, strict=True))

    def _state(self, target: int) -> tuple:
        # Only steps away from the initial values, so that no value depends on those asked for before.
        n, state = self._latest
        if not min(self._start, target) <= n <= max(self._start, target):
            n, state = self._start, self._initial
        _check_size(abs(target - n), "the number of steps of the recurrence", cheap=True)
        step, field = 1 if target >= n else -1, self._element.parent()
        images = field._images if step == 1 else [t.sigma(-1).element() for t in field.gens()]
        for _ in progress(range(abs(target - n)), "steps of the recurrence"):
            if not field._shift.is_graded and all(parent(value).is_exact() for value in state):
                _check_size(max(len(str(value)) for value in state), "the number of digits in a value", cheap=True)
            point = self._point(n, state)
            try:
                n, state = n + step, tuple(substitute(image, point) for image in images)
            except ZeroDivisionError:
                place = f"{self._layout.variable} = {n} to {n + step}"
                raise PoleError(
                    f"the recurrence has a pole in the step from {place}; give initial values beyond it"
                ) from None
        self._latest = (n, state)
        return state

    def __call__(self, n: Any) -> Any:
        """
        Return the value at `x = n`.

        EXAMPLES::

            sage: DifferenceField(QQ['x'], {'h': 'h + 1/(x + 1)'}).gen().sequence([0])(4)
            25/12
        """
        require_main_thread()
        return self._value(self._fraction, operator.index(n))

    def _value(self, fraction: Any, n: int) -> Any:
        point = self._point(n, self._state(n))
        try:
            return substitute(fraction, point)
        except ZeroDivisionError:
            raise PoleError(f"{fraction} has a pole at {self._layout.variable} = {n}") from None

    def definite_sum(self, a: Any, b: Any, *, assuming: Any = None) -> ClosedForm:
        r"""
        Return the sum of the values over `a \leq x \leq b`.

        The generators are written as formulas, so the answer may lie in a larger field. One that has no formula keeps
        its name. A lower bound with variables must not be less than the place of the initial values.

        EXAMPLES::

            sage: F.<h> = DifferenceField(QQ['x'], {'h': 'h + 1/(x + 1)'})
            sage: (h/F.variable()).sequence([0]).definite_sum(1, "n")
            harmonic_number(n, 2)/2 + harmonic_number(n)^2/2 for n >= 0
        """
        return sum_of(self, a, b, assuming)

    def __getitem__(self, n: Any) -> Any:
        if not isinstance(n, slice):
            return self(n)
        if n.stop is None:
            raise ValueError("the sequence is infinite: give the slice an end")
        indices = range(self._start if n.start is None else n.start, n.stop, 1 if n.step is None else n.step)
        _check_size(abs(indices.stop - indices.start), "the number of steps of the recurrence", cheap=True)
        values = {i: self(i) for i in sorted(indices, key=lambda i: (i < self._start, abs(i - self._start)))}
        return [values[i] for i in indices]

    __iter__ = None  # list(s) would never end

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RecurrentSequence) and self._stored() == other._stored()

    def __hash__(self) -> int:
        return hash((self._element, self._initial, self._start))

    def _repr_(self) -> str:
        given = [*zip(self._layout.generators, self._initial, strict=True), *self._parameters.items()]
        values = ", ".join(f"{name} = {value}" for name, value in given)
        return f"Sequence of {self._element} with {values} at {self._layout.variable} = {self._start}"

    def _latex_(self) -> str:
        return rf"\left({latex(self._element)}\right)_{{{self._layout.variable} \geq {self._start}}}"

    def _stored(self) -> tuple:
        return self._element, self._initial, self._start, self._parameters

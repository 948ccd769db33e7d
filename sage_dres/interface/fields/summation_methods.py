"""Indefinite sums in a difference field."""

from __future__ import annotations

import operator
from typing import Any

from sage.misc.unknown import Unknown

from ...arith import Frac
from ...errors import NotSummableError, UndecidedError
from .._deferred import fields
from ..results._summands import as_list
from ..results.decomposition import SumDecomposition


class SummationMethods:
    """
    The methods of :class:`~sage_dres.interface.fields.element.DifferenceFieldElement` that sum it.

    EXAMPLES::

        sage: PRecursiveField(QQ['x'], ['x + 1'])("x t0").antidifference()
        t0
    """

    _value: Frac
    parent: Any

    def _bounds(self, hints: Any, multiplicity: Any, extra_degree: Any, field_degree: Any) -> fields.Bounds:
        numbers = {"multiplicity": multiplicity, "extra_degree": extra_degree, "field_degree": field_degree}
        for name, number in numbers.items():
            if operator.index(number) < 0:
                raise ValueError(f"{name} must not be negative, but is {number}")
        polynomials = [self.parent()(hint)._polynomial() for hint in as_list(hints)]
        return fields.Bounds(polynomials, *map(operator.index, numbers.values()))

    def is_summable(
        self,
        *,
        certificate: bool = False,
        twist: Any = 1,
        hints: Any = (),
        multiplicity: int = 2,
        extra_degree: int = 1,
        field_degree: int = 24,
    ) -> Any:
        r"""
        Return whether this element is `\sigma(g) - g` for some `g` in the same field.

        INPUT:

        - ``certificate`` -- whether to return a pair: the answer, and `(g,)` or ``None``
        - ``twist`` and the bounds, as in :meth:`antidifference`

        OUTPUT: ``True`` when a `g` was found and checked, ``False`` when it is proved that there is none, and
        otherwise ``Unknown``

        EXAMPLES::

            sage: F.<t0,t1> = PRecursiveField(QQ['x'], [-6, 5])
            sage: t0.is_summable(certificate=True), (1/t0).is_summable()
            ((True, (2*t0 - 1/2*t1,)), False)
            sage: F.<t> = DifferenceField(QQ['x'], {'t': 't(1 - t)'})
            sage: t.is_summable()
            Unknown
        """
        field, bounds = self.parent(), self._bounds(hints, multiplicity, extra_degree, field_degree)
        outcome = fields.solve(field._shift, field(twist)._value, self._value, bounds)
        if isinstance(outcome, Frac):
            return (True, (field._new(outcome),)) if certificate else True
        answer = False if isinstance(outcome, fields.Refutation) else Unknown
        return (answer, None) if certificate else answer

    def antidifference(
        self, *, twist: Any = 1, hints: Any = (), multiplicity: int = 2, extra_degree: int = 1, field_degree: int = 24
    ) -> Any:
        r"""
        Return a `g` in the same field with `\sigma(g) - g` equal to this element. It is unique up to a constant of
        the field.

        The bounds matter only where the method is not a decision.

        INPUT:

        - ``twist`` -- an element `c` of the field (default: 1): solve `c\,\sigma(g) - g = f` instead
        - ``hints`` -- polynomials that may divide the denominator of `g`, such as known special ones
        - ``multiplicity`` -- the highest power tried of special polynomials that this element's denominator lacks
        - ``extra_degree`` -- by how much the degree of `g` in the generators may exceed that of this element
        - ``field_degree`` -- the largest degree of an extension of the constants by eigenvalues

        OUTPUT: `g`; or :class:`~sage_dres.errors.NotSummableError` with the proof, or
        :class:`~sage_dres.errors.UndecidedError` with the bounds that were tried

        EXAMPLES:

        Example 9 of Chen, Feng, Kauers and Li::

            sage: F.<t0,t1> = PRecursiveField(QQ['x'], [-6, 5])
            sage: f = (636*t0^3 + 443*t0^2*t1 - 1428*t0*t1^2 + 565*t1^3) / (
            ....:     2592*(3*t0 - 2*t1)^2*(t0 - t1)^2*(2*t0 - t1)*(t0 + t1))
            sage: f.antidifference() == (2*t1 + t0)/(36*(t1 - 2*t0)*(t0 + t1)*(t1 - t0)^2)
            True
            sage: (1/t0).antidifference()
            Traceback (most recent call last):
            ...
            sage_dres.errors.NotSummableError: not summable in this field: the factor t0 of the denominator is normal,
            and no other factor is a shift of it. definite_sum looks for a closed form in larger fields

        Nested sums, and the sum of `2^k F_k` as a twisted equation::

            sage: F.<h,u> = DifferenceField(QQ['x'], {'h': 'h + 1/(x + 1)', 'u': 'u + (h + 1/(x + 1))/(x + 1)'})
            sage: F('1/(x + 1)^2').antidifference()
            -h^2 + 2*u
            sage: PRecursiveField(QQ['x'], [1, 1]).gen().antidifference(twist=2)
            -1/5*t0 + 2/5*t1

        Their logistic sum::

            sage: F.<t> = DifferenceField(QQ['x'], {'t': 't(1 - t)'})
            sage: (1/(1 - t)).antidifference()
            1/t
            sage: t.antidifference()
            Traceback (most recent call last):
            ...
            sage_dres.errors.UndecidedError: found no antidifference and no proof that there is none. Tried
            multiplicity=2 and extra_degree=1: raise these, or give factors of the denominator as hints=[...]
        """
        field, bounds = self.parent(), self._bounds(hints, multiplicity, extra_degree, field_degree)
        outcome = fields.solve(field._shift, field(twist)._value, self._value, bounds)
        if isinstance(outcome, fields.Refutation):
            reason = outcome.reason.format(*map(field._factor, outcome.factors))
            if field(twist) != 1:
                raise NotSummableError(f"the equation with the twist {twist} has no solution in this field: {reason}")
            raise NotSummableError(
                f"not summable in this field: {reason}. definite_sum looks for a closed form in larger fields"
            )
        if isinstance(outcome, fields.Undecided):
            raise UndecidedError(_what_was_tried(field, outcome, bounds))
        return field._new(outcome)

    def sum_decomposition(self, *, field_degree: int = 24) -> SumDecomposition:
        r"""
        Write this element as `\sigma(g) - g + r`, where `r = 0` exactly when it is summable in this field.

        The field must be a tower of sums and products, if need be after a linear change of the generators with
        eigenvalues of degree at most ``field_degree``. Otherwise :class:`~sage_dres.errors.UndecidedError` is raised.

        EXAMPLES::

            sage: F.<h> = DifferenceField(QQ['x'], {'h': 'h + 1/(x + 1)'})
            sage: d = F('h/(x + 1)').sum_decomposition(); d
            f = Delta_x(g_x) + r, where
              g_x = 1/2*h^2
              r = (-1)/(2*x^2 + 4*x + 2)
            sage: d.verify()
            True
        """
        field = self.parent()
        shift, f = field._shift, self._value
        ((preimage, remainder),) = field._tower("a decomposition", field_degree).reduce([f], shift.one)
        g = fields.checked(shift, shift.one, preimage(), f - remainder)
        return SumDecomposition(self, [field._layout.variable], [field._new(g)], field._new(remainder))


def _what_was_tried(field: Any, outcome: fields.Undecided, bounds: fields.Bounds) -> str:
    listed = ", ".join(str(field._factor(p)) for p in outcome.special)
    message = (
        "found no antidifference and no proof that there is none. "
        f"Tried multiplicity={bounds.multiplicity}{f' (for {listed})' if listed else ''} and "
        f"extra_degree={bounds.extra_degree}: raise these, or give factors of the denominator as hints=[...]"
    )
    if outcome.needs_larger_field:
        message += (
            ". The complete method needs the eigenvalues, which involve parameters or need a number field of degree "
            f"above field_degree={bounds.field_degree}"
        )
    return message

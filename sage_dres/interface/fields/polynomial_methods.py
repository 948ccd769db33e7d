"""Annihilators, special and normal polynomials, shifts and dispersions."""

from __future__ import annotations

from typing import Any

from sage.misc.unknown import Unknown
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ

from ...arith import Frac, Poly
from ...errors import UndecidedError
from .._deferred import fields
from ..results._ore import export_operator


class PolynomialMethods:
    r"""
    The methods of :class:`~sage_dres.interface.fields.element.DifferenceFieldElement` that study its factors.

    A polynomial here is one in the generators, with coefficients in `C(x)`.

    EXAMPLES::

        sage: PRecursiveField(QQ['x'], [-6, 5])("(2 t0 - t1)/x").is_special()
        True
    """

    _value: Frac
    parent: Any

    def _polynomial(self) -> Poly:
        if not self._value or not self.parent()._shift.is_polynomial(self._value):
            raise ValueError(f"expected a nonzero polynomial in the generators, not {self}")
        return self._value.num

    def _splitting(self, p: Poly) -> fields.Splitting:
        shift = self.parent()._graded("the special and the normal factors")
        return fields.splitting(shift, shift.factors(p))

    def annihilator(self) -> Any:
        """
        Return the monic operator of least order over `C(x)` that annihilates this element.

        OUTPUT: an Ore polynomial; ``ValueError`` if there is none, because the denominator has a normal factor

        EXAMPLES::

            sage: F.<t0,t1> = PRecursiveField(QQ['x'], [1, 1])
            sage: (t0^2).annihilator()
            S^3 - 2*S^2 - 2*S + 1
            sage: (1/t0).annihilator()
            Traceback (most recent call last):
            ...
            ValueError: 1/t0 is not P-recursive: the factor t0 of its denominator is normal
        """
        field, f = self.parent(), self._value
        shift, found = field._shift, None
        if shift.is_graded or not f:
            for orbit in fields.splitting(shift, shift.factors(f.den)).normal:
                factor = field._factor(orbit[0][0])
                raise ValueError(f"{self} is not P-recursive: the factor {factor} of its denominator is normal")
            found = fields.annihilator(shift, f)
        elif (found := fields.nearby_annihilator(shift, f)) is None:
            raise UndecidedError(f"found no annihilator of {self} among its first shifts, and sigma is nonlinear")
        return export_operator(field._domain, found, field._layout.variable, field._layout.generators)

    def is_special(self) -> Any:
        r"""
        Return whether this polynomial `p` divides `\sigma^i(p)` for some `i \neq 0`.

        OUTPUT: ``True`` or ``False``; for a nonlinear `\sigma` that is not triangular, ``True`` or ``Unknown``

        EXAMPLES::

            sage: F.<t0,t1> = PRecursiveField(QQ['x'], [1, 1])
            sage: q = t1^2 - t0*t1 - t0^2
            sage: t0.is_special(), q.is_special(), (q + 1).is_special()
            (False, True, True)
            sage: F.<t> = DifferenceField(QQ['x'], {'t': 't(1 - t)'})
            sage: t.is_special(), (1 - t).is_special()
            (True, Unknown)
        """
        shift, p = self.parent()._shift, self._polynomial()
        if not shift.is_graded:
            return fields.divides_a_shift(shift, p) or Unknown
        return all(fields.profile(shift, q).period for q, _ in shift.factors(p))

    def is_normal(self) -> Any:
        r"""
        Return whether this polynomial `p` is coprime to `\sigma^i(p)` for all `i \neq 0`.

        OUTPUT: ``True`` or ``False``; for a nonlinear `\sigma` that is not triangular, also ``Unknown``

        EXAMPLES::

            sage: F.<t0,t1> = PRecursiveField(QQ['x'], [1, 1])
            sage: t0.is_normal(), (t0*t1).is_normal(), (t0*(t0 + 5*t1)).is_normal()
            (True, False, True)
        """
        shift, p = self.parent()._shift, self._polynomial()
        if not self._value.involves(shift.generators):
            return True
        if not shift.is_graded:
            return False if fields.meets_a_shift(shift, p) else Unknown
        special, normal = self._splitting(p)
        return not special and all(len(orbit) == 1 for orbit in normal)

    def sigma_equivalence(self, other: Any) -> Any:
        r"""
        Return the integer `i` for which `\sigma^i(p)/q` lies in `C(x)`, where `p` is this element and `q` the other.

        The shift is computed from the annihilators, and then checked.

        OUTPUT: ``None`` if there is no such `i`, and the one nearest to 0 if there are several

        EXAMPLES::

            sage: R.<x> = QQ[]
            sage: F.<t0,t1> = PRecursiveField(R, [1, 1])
            sage: t0.sigma_equivalence(x*t0.sigma(200)), t1.sigma_equivalence(t0), t0.sigma_equivalence(t0/x)
            (200, -1, 0)
            sage: t0.sigma_equivalence(2*t1 - t0) is None
            True
        """
        field = self.parent()
        shift, f, g = field._shift, self._value, field(other)._value
        if not f or not g:
            raise ValueError("sigma-equivalence is for nonzero elements")
        if shift.is_graded:
            i = fields.equivalence(shift, f, g)
        elif (i := fields.nearby_equivalence(shift, f, g)) is None:
            raise UndecidedError(f"found no small shift from {self} to {other}, and sigma is nonlinear")
        return None if i is None else ZZ(i)

    def splitting_factorization(self) -> tuple[Any, Any]:
        """
        Return `(s, n)` with product this element, where all irreducible factors of `s` are special and those of `n`
        are normal. Any factor in `C(x)` goes to `s`.

        EXAMPLES::

            sage: F.<t0,t1> = PRecursiveField(QQ['x'], [-6, 5])
            sage: (7*t0*t1*(2*t0 - t1)).splitting_factorization()
            (14*t0 - 7*t1, t0*t1)
        """
        field = self.parent()
        if not self._value:
            raise ValueError("zero has no splitting factorization")
        above, below = (
            field._factor(fields.multiply(field._shift, (f for o in self._splitting(p).normal for f in o.values())))
            for p in (self._value.num, self._value.den)
        )
        return self * below / above, above / below

    def dispersion(self, p: Any = None) -> Any:
        r"""
        Return the largest distance between two normal factors that are shifts of each other.

        The factors are those of this element if it is a polynomial, and otherwise those of its denominator.

        INPUT:

        - ``p`` -- an irreducible normal polynomial (optional): count only its shifts, for the local dispersion

        OUTPUT: an integer; `-\infty` if there is no such factor, and `+\infty` for zero

        EXAMPLES::

            sage: F.<t0,t1> = PRecursiveField(QQ['x'], [1, 1])
            sage: f = 1/(t0*t0.sigma(30)*(t0 + 5*t1))
            sage: f.dispersion(), f.dispersion(t1), f.dispersion(t0 + 5*t1), f.dispersion(t0 + 7*t1)
            (30, 30, 0, -Infinity)
        """
        field, f = self.parent(), self._value
        shift = field._graded("a dispersion")
        if p is not None:
            factors = shift.factors(field(p)._polynomial())
            if [e for _, e in factors] != [1] or fields.profile(shift, factors[0][0]).period:
                raise ValueError(f"a local dispersion is at an irreducible normal polynomial, and {p} is not one")
        if not f:
            return infinity
        normal = self._splitting(f.num if shift.is_polynomial(f) else f.den).normal
        if p is not None:
            normal = [orbit for orbit in normal if fields.shift_between(shift, factors[0][0], orbit[0][0]) is not None]
        return max((ZZ(fields.dispersion(orbit)) for orbit in normal), default=-infinity)

    def denominator_bound(self) -> Any:
        """
        Return a multiple of the normal part of the denominator of every antidifference.

        It is the bound of Theorem 8 of Chen, Feng, Kauers and Li, up to a factor in `C(x)`.

        EXAMPLES::

            sage: F.<t0,t1> = PRecursiveField(QQ['x'], [1, 1])
            sage: (1/(t0*(t0 + t1))).denominator_bound()
            t0*t1
        """
        field = self.parent()
        return field._factor(fields.denominator_bound(field._shift, self._splitting(self._value.den).normal))

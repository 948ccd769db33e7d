"""
The ring of finite sums of hypergeometric terms.

EXAMPLES::

    sage: H = HypergeometricTerms(QQ['n,k'])
    sage: T = H("binomial(n,k)^2")
    sage: T(5, 2)
    100
    sage: T.telescoper('n', 'k')
    S + (-4*n - 2)/(n + 1)
"""

from __future__ import annotations

import operator
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

from sage.categories.commutative_rings import CommutativeRings
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import CommutativeRingElement, parent
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE
from sage.structure.unique_representation import UniqueRepresentation

from ..._startup import require_main_thread
from ...arith import check_constants, is_tower, to_sage, tower_of
from ...errors import PoleError, UndecidedError
from ...formulas import Formula, Number, formula_of, generators_of, is_formula, read, to_symbolic, to_sympy, typeset
from ...formulas import value as value_at
from ...storage import _stored_as
from .._deferred import hypergeometric, models
from ..definite._methods import DefiniteSumMethods
from ..results._summands import is_rational_function, native, native_ring
from ._methods import TermSummationMethods
from ._reading import terms_in
from ._stored import from_stored, to_stored


@_stored_as("HypergeometricTerm")
class HypergeometricTerm(TermSummationMethods, DefiniteSumMethods, CommutativeRingElement):
    r"""
    A finite sum of hypergeometric terms: an element of :class:`HypergeometricTerms`.

    Similar terms merge, and equality is that of the gamma functions behind the factors.

    EXAMPLES::

        sage: H = HypergeometricTerms(QQ['n,k'])
        sage: H("binomial(n+1,k)/2^(n+1) - binomial(n,k)/2^n")
        -(n - 2*k + 1)*binomial(n + 1, k)/((n + 1)*2^(n + 1))
        sage: H("binomial(2*k,k)") == H("4^k * gamma(k + 1/2)/(sqrt(pi) * k!)") == H("(-4)^k * binomial(-1/2,k)")
        True
        sage: latex(H("(-1)^k * binomial(n,k)^2/(k + 1)!"))
        \frac{\left(-1\right)^{k} \binom{n}{k}^{2}}{\left(k + 1\right)!}

    TESTS::

        sage: TestSuite(H("binomial(n,k)/(k + 1) + 2^k")).run()
        sage: H("(k + 1)!/k!") == H("k + 1") and hash(H("(k + 1)!/k!")) == hash(H("k + 1"))
        True
        sage: H("gamma(1/5)") == H("gamma(2/5)")
        False
        sage: H("product(j^2 + 1, j, 0, 2*k - 1)") == H("product((4*j^2 + 1)*(4*j^2 + 4*j + 2), j, 0, k - 1)")
        Traceback (most recent call last):
        ...
        sage_dres.errors.UndecidedError: cannot decide whether ... are linearly independent over the rational
        functions; treat them one by one
    """

    def __init__(self, parent: HypergeometricTerms, total: hypergeometric.TermSum) -> None:
        CommutativeRingElement.__init__(self, parent)
        self._sum = total

    def _new(self, total: hypergeometric.TermSum) -> HypergeometricTerm:
        return type(self)(self.parent(), total)

    def _stored(self) -> tuple:
        return self.parent(), to_stored(self._sum)

    @staticmethod
    def _restored(ring: HypergeometricTerms, terms: list) -> HypergeometricTerm:
        return ring.element_class(ring, from_stored(tower_of(ring.base_ring()), terms))

    def _repr_(self) -> str:
        return str(hypergeometric.shown(self._sum.domain, self._sum.shown()))

    def _latex_(self) -> str:
        return typeset(hypergeometric.shown(self._sum.domain, self._sum.shown()))

    def _symbolic_(self, ring: Any) -> Any:
        return to_symbolic(hypergeometric.formula_of_terms(self._sum.domain, self._sum.shown()))

    def _sympy_(self) -> Any:
        return to_sympy(hypergeometric.formula_of_terms(self._sum.domain, self._sum.shown()))

    def _formula_(self) -> Formula:
        return self._written

    @cached_property
    def _written(self) -> Formula:
        """The terms as they were written, not merged: these have the values."""
        return hypergeometric.formula_of_terms(self._sum.domain, self._sum.terms)

    def _integers(self) -> tuple[str, ...]:
        return self._tower.own

    def _add_(self, other: HypergeometricTerm) -> HypergeometricTerm:
        return self._new(self._sum + other._sum)

    def _neg_(self) -> HypergeometricTerm:
        return self._new(-self._sum)

    def _mul_(self, other: HypergeometricTerm) -> HypergeometricTerm:
        return self._new(self._sum * other._sum)

    def _div_(self, other: HypergeometricTerm) -> HypergeometricTerm:
        return self._new(self._sum * other._sum**-1)

    def _pow_int(self, exponent: int) -> HypergeometricTerm:
        return self._new(self._sum ** int(exponent))

    def __invert__(self) -> HypergeometricTerm:
        return self._new(self._sum**-1)

    def __bool__(self) -> bool:
        try:
            hypergeometric.require_survivor(self._sum.domain, self._sum.merged)
        except UndecidedError:
            if (verdict := models.vanishes(self._formula_(), self._sum.domain.tower.own)) is None:
                raise
            return not verdict
        return bool(self._sum.merged)

    def _richcmp_(self, other: HypergeometricTerm, op: int) -> Any:
        return bool(self - other) == (op == op_NE) if op in (op_EQ, op_NE) else NotImplemented

    def __eq__(self, other: object) -> Any:
        if is_formula(other):  # which Sage does not coerce
            with suppress(ValueError, TypeError):
                other = self.parent()(other)
        return CommutativeRingElement.__eq__(self, other)

    def __ne__(self, other: object) -> Any:
        return not self == other if is_formula(other) else CommutativeRingElement.__ne__(self, other)

    def __hash__(self) -> int:
        domain = self._sum.domain
        if (f := self._sum.rational()) is not None:
            return hash(domain.export(f))
        return hash(frozenset(hypergeometric.growth(domain, term.factors) for term in self._sum.merged))

    def __call__(self, *values: Any, **named: Any) -> Any:
        """
        Return the exact value at a point, or substitute for some of the variables.

        A binomial with a negative integer below is zero, and so is the reciprocal of a factorial of one. Such a zero
        may cancel a pole of the rational part, so that certificates have values at the edge of the support.

        INPUT: a value for each generator in their order, or values by name, for parameters too. A value is a number or
        a polynomial, perhaps in new symbols; what enters an argument or exponent must be integer-linear.

        OUTPUT: if every generator gets a constant and the value is rational in the parameters, an element of the field
        of coefficients; otherwise a term

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['a']['n,k'])
            sage: T = H("binomial(n,k) * a^k")
            sage: T(5, 2), T(5, 7), T(5, 2, a=1/2)
            (10*a^2, 0, 5/2)
            sage: T(n=5), T(k=1), T(n="2*n", k="n")
            (a^k*binomial(5, k), a*n, a^n*binomial(2*n, n))
            sage: H("gamma(k + 1/2)")(0, 3)
            15*sqrt(pi)/8
            sage: H("binomial(n,k)/(n - k + 1)")(5, 6)
            1/6
            sage: H("binomial(n,k)/(n - k)")(5, 5)
            Traceback (most recent call last):
            ...
            sage_dres.errors.PoleError: binomial(n, k)/(n - k) has a pole at n = 5, k = 5

        TESTS::

            sage: T(k="k^2")
            Traceback (most recent call last):
            ...
            ValueError: not a hypergeometric term: a^(k^2) has an exponent that is not integer-linear in n, k
            sage: T(5.0, 2)
            Traceback (most recent call last):
            ...
            TypeError: unsupported coefficient ring Real Field with 53 bits of precision: it is inexact (floating point)
        """
        tower = self._tower
        point = tower.point(values, named)
        if (
            len(point) == len(tower.names)
            and tower.constants is QQ
            and all(parent(v) in (int, ZZ, QQ) for v in point.values())
        ):
            number = value_at(self._written, {name: formula_of(v) for name, v in point.items()})
            if isinstance(number, Number):
                return to_sage(number.value)
        known = generators_of(tower.ring)
        if new := sorted({x for v in point.values() if is_formula(v) for x in read(v, known).names} - set(known)):
            wider = PolynomialRing(tower.ring.base_ring(), len(tower.own) + len(new), [*tower.own, *new])
            return HypergeometricTerms(wider)(self)(**point)
        images = {name: self.parent()(value)._sum for name, value in point.items()}
        fractions = {}
        for name, image in images.items():
            if (f := image.rational()) is None or not f.den.is_one():
                raise ValueError(f"the value of {name} must be a number or a polynomial, not {point[name]}")
            fractions[name] = f
        formulas = {name: hypergeometric.formula_of_terms(image.domain, image.merged) for name, image in images.items()}
        found = value_at(self._formula_(), formulas)
        try:
            result = terms_in(tower, found)
        except (ZeroDivisionError, PoleError):  # an algebraic number that was not seen to be 0
            raise PoleError(f"{self} has a pole at {', '.join(f'{x} = {v}' for x, v in point.items())}") from None
        own = range(len(tower.own))
        complete = all(name in fractions and not fractions[name].involves(own) for name in tower.own)
        if not complete or (f := result.rational()) is None:
            return self._new(result)
        left = [x for i, x in enumerate(tower.names) if x not in point or f.involves([i])]
        return result.domain.export(f, result.domain.coefficient_field(left))

    def subs(self, in_dict: Mapping[Any, Any] | None = None, **named: Any) -> Any:
        """
        Return the value at a point that is given by name or as a dictionary.

        EXAMPLES::

            sage: HypergeometricTerms(QQ['k'])("k!").subs(k="2*n")
            factorial(2*n)
        """
        return self(**{str(name): x for name, x in (in_dict or {}).items()}, **named)

    def sigma(self, i: int = 1, k: Any = None) -> HypergeometricTerm:
        """
        Return this with `k + i` in the place of `k`.

        INPUT:

        - ``i`` -- integer (default: 1)
        - ``k`` -- a generator or its name; optional if there is only one

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['n,k'])
            sage: H("binomial(n,k)/k").sigma(2, 'k')
            binomial(n, k + 2)/(k + 2)
        """
        return self._new(self._sum.shift(self._tower.one_name(k), operator.index(i)))

    def ratio(self, k: Any = None) -> Any:
        """
        Return the rational function `T(k+1)/T(k)`.

        INPUT:

        - ``k`` -- a generator or its name; optional if there is only one

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['n,k'])
            sage: H("binomial(n,k)").ratio('k')
            (n - k)/(k + 1)
            sage: H("k! * (2^n + 1)").ratio('k')
            k + 1
            sage: H("k! + 1").ratio('k')
            Traceback (most recent call last):
            ...
            ValueError: a sum of terms with different ratios in k has no ratio

        TESTS::

            sage: H("n^k").ratio('n')
            Traceback (most recent call last):
            ...
            ValueError: n^k is not hypergeometric in n
            sage: H(0).ratio('k')
            Traceback (most recent call last):
            ...
            ZeroDivisionError: zero has no ratio
        """
        name, domain = self._tower.one_name(k), self._sum.domain
        ratios = {hypergeometric.term_ratio(domain, term, name) for term in self._sum.merged}
        if not ratios:
            raise ZeroDivisionError("zero has no ratio")
        if len(ratios) > 1:
            hypergeometric.require_independent(domain, self._sum.merged)
            raise ValueError(f"a sum of terms with different ratios in {name} has no ratio")
        return domain.export(ratios.pop())

    def terms(self) -> list[HypergeometricTerm]:
        """
        Return the summands, one for each class of similar terms.

        EXAMPLES::

            sage: HypergeometricTerms(QQ['k'])("k! + 2^k + (k + 1)!").terms()
            [(k + 2)*factorial(k), 2^k]
        """
        return [self._new(hypergeometric.TermSum(self._sum.domain, [term])) for term in self._sum.merged]

    def rational_function(self) -> Any:
        """
        Return this as one of Sage's fractions, if its factors cancel.

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['k'])
            sage: H("k!/(k + 2)!").rational_function()
            1/(k^2 + 3*k + 2)
            sage: H("k!").rational_function()
            Traceback (most recent call last):
            ...
            ValueError: factorial(k) does not reduce to a rational function
            sage: QQ(H("gamma(k + 1/2)/sqrt(pi)")(k="k + 1")/H("rising(1/2, k + 1)"))
            1
        """
        if (f := self._sum.rational()) is None:
            raise ValueError(f"{self} does not reduce to a rational function")
        return self._sum.domain.export(f)

    def _rational_(self) -> Any:
        f = self._sum.rational()
        if f is None or (value := f.as_rational()) is None:
            raise TypeError(f"{self} does not reduce to a rational number")
        return to_sage(value)

    def _integer_(self, ring: Any) -> Any:
        return ring(self._rational_())

    def is_unit(self) -> bool:
        """
        Tell whether this is a single term, which is what the ring divides by.

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['k'])
            sage: H("k! + (k + 1)!").is_unit(), H("k! + 1").is_unit()
            (True, False)
        """
        return len(self._sum.merged) == 1


@_stored_as("HypergeometricTerms")
class HypergeometricTerms(UniqueRepresentation, Parent):
    r"""
    The ring of finite sums of hypergeometric terms in the generators of a polynomial ring.

    A term is a rational function times integer powers of ``c^m``, ``factorial(m)`` or ``m!``, ``gamma(m)``,
    ``binomial(x, m)``, ``rising_factorial(x, m)``, ``falling_factorial(x, m)`` and ``product(r(j), j, 0, m)``. In the
    arguments `x` and `m` each generator has an integer coefficient, and the constant part is any coefficient.

    INPUT:

    - ``ring`` -- a polynomial ring or its fraction field, over ``QQ``, a number field or ``QQbar``, with any
      parameters in the coefficient ring

    EXAMPLES::

        sage: H = HypergeometricTerms(QQ['a']['n,k']); H
        Ring of hypergeometric terms in n, k over Univariate Polynomial Ring in a over Rational Field
        sage: n, k = H.gens()
        sage: H("rising(a/2, k) * a^k") / H("(n - k)!") * (k + 1)
        (k + 1)*a^k*rising_factorial(a/2, k)/factorial(n - k)
        sage: H("2^(k^2)")
        Traceback (most recent call last):
        ...
        ValueError: not a hypergeometric term: 2^(k^2) has an exponent that is not integer-linear in n, k

    Symbolic expressions convert both ways::

        sage: # needs sage.symbolic
        sage: n, k = SR.var('n,k')
        sage: T = H(binomial(n, k)/2^n); T
        binomial(n, k)/2^n
        sage: SR(T)
        binomial(n, k)/2^n

    TESTS::

        sage: TestSuite(H).run()
        sage: HypergeometricTerms(QQ['k']) is HypergeometricTerms(QQ['k'].fraction_field())
        True
        sage: HypergeometricTerms(QQ['k'])("k!") * H("binomial(n,k)")
        factorial(k)*binomial(n, k)
        sage: latex(HypergeometricTerms(QQ['k']))
        \operatorname{Hyp}\left(\Bold{Q}[k]\right)
        sage: HypergeometricTerms(GF(5)['k'])
        Traceback (most recent call last):
        ...
        TypeError: unsupported coefficient ring Finite Field of size 5: it has positive characteristic
    """

    Element = HypergeometricTerm

    @staticmethod
    def __classcall__(cls: type, ring: Any) -> HypergeometricTerms:
        return UniqueRepresentation.__classcall__(cls, tower_of(native_ring(ring)).ring)

    def __init__(self, ring: Any) -> None:
        self._tower = tower_of(ring)
        Parent.__init__(self, base=self._tower.field, names=self._tower.own, category=CommutativeRings())

    def _stored(self) -> tuple:
        return (self._tower.ring,)

    def _repr_(self) -> str:
        return f"Ring of hypergeometric terms in {', '.join(self._tower.own)} over {self._tower.ring.base_ring()}"

    def _latex_(self) -> str:
        return rf"\operatorname{{Hyp}}\left({latex(self._tower.ring)}\right)"

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, HypergeometricTerms):
            # A parameter may be in any argument, where a generator may not.
            parameters = other._tower.names[len(other._tower.own) :]
            return not set(parameters) & set(self._tower.own) and self.has_coerce_map_from(other.base_ring())
        ring = native_ring(other)
        if isinstance(ring, Parent) and is_tower(ring):
            with suppress(TypeError, ValueError):
                source = tower_of(ring)
                return set(source.names) <= set(self._tower.names) and self.has_coerce_map_from(source.constants)
        return self._tower.constants.fraction_field().has_coerce_map_from(ring)

    def _element_constructor_(self, value: Any) -> HypergeometricTerm:
        require_main_thread()
        tower = self._tower
        if isinstance(value, HypergeometricTerm):
            total = from_stored(tower, to_stored(value._sum))
        elif is_formula(value) or (hasattr(type(value), "_formula_") and not is_rational_function(value)):
            total = terms_in(tower, read(value, generators_of(tower.ring)))
        else:
            value = native(py_scalar_to_element(value))
            if not isinstance(parent(value), Parent):
                raise TypeError(f"cannot read a {type(value).__name__} as a hypergeometric term")
            if not is_tower(parent(value)) and not tower.field.has_coerce_map_from(parent(value)):
                check_constants(parent(value))
            total = hypergeometric.TermSum.from_sage(tower, value)
        return self.element_class(self, total)

    def _an_element_(self) -> HypergeometricTerm:
        return self(f"factorial({self._tower.own[0]})")

    def some_elements(self) -> list[HypergeometricTerm]:
        """
        Return a few elements, for Sage's generic tests.

        EXAMPLES::

            sage: HypergeometricTerms(QQ['k']).some_elements()
            [0, 1, factorial(k), (-1)^k + 1/k, binomial(2*k, k)/4^k]
        """
        texts = "0", "1", "factorial({0})", "(-1)^{0} + 1/{0}", "binomial(2*{0}, {0})/4^{0}"
        return [self(text.format(self._tower.own[0])) for text in texts]

    def gens(self) -> tuple[HypergeometricTerm, ...]:
        """
        Return the generators of the polynomial ring, as terms.

        EXAMPLES::

            sage: HypergeometricTerms(QQ['n,k']).gens()
            (n, k)
        """
        return tuple(map(self, self._tower.ring.gens()))

    def characteristic(self) -> Any:
        """
        Return zero.

        EXAMPLES::

            sage: HypergeometricTerms(QQ['k']).characteristic()
            0
        """
        return self._tower.ring.characteristic()

    def from_ratio(self, ratio: Any, k: Any = None, first_value: Any = 1, start: int = 0) -> HypergeometricTerm:
        """
        Return the term `T` with `T(k+1)/T(k)` equal to ``ratio``, and ``first_value`` at `k` = ``start``.

        INPUT:

        - ``ratio`` -- a nonzero rational function
        - ``k`` -- a generator or its name; optional if there is only one
        - ``first_value`` -- a term that is free of ``k`` (default: 1)
        - ``start`` -- integer (default: 0)

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['n,k'])
            sage: T = H.from_ratio("(n - k)/(k + 1)", 'k'); T
            falling_factorial(n, k)/factorial(k)
            sage: T == H("binomial(n,k)")
            True

        Factors of higher degree stay as products::

            sage: H = HypergeometricTerms(QQ['k'])
            sage: T = H.from_ratio("k^2 + 1", first_value=3, start=1); T
            3*product(j^2 + 1, j, 0, k - 1)
            sage: [T(i) for i in range(1, 5)]
            [3, 6, 30, 300]
            sage: (H("k^2") * T).antidifference() == T
            True

        TESTS::

            sage: H(str(T)) == T
            True
            sage: H.from_ratio("k!")
            Traceback (most recent call last):
            ...
            ValueError: the ratio must be a nonzero rational function, not k!
            sage: H.from_ratio(2, first_value="k")
            Traceback (most recent call last):
            ...
            ValueError: the first value must be free of k
        """
        tower, given, first = self._tower, self(ratio)._sum, self(first_value)
        name = tower.one_name(k)
        if name not in tower.own:
            raise ValueError(f"{name} is a parameter; the generators are {', '.join(tower.own)}")
        if not (f := given.rational()):
            raise ValueError(f"the ratio must be a nonzero rational function, not {ratio}")
        if any(x.involves([tower.names.index(name)]) for x in first._sum.fractions()):
            raise ValueError(f"the first value must be free of {name}")
        term = hypergeometric.term_from_ratio(given.domain, f, name, operator.index(start))
        return first * first._new(hypergeometric.TermSum(given.domain, [term]))

"""Rational functions with their shifts, as a Sage parent."""

from __future__ import annotations

import operator
from typing import Any

from sage.categories.fields import Fields
from sage.misc.latex import latex
from sage.structure.coerce import py_scalar_parent
from sage.structure.element import FieldElement, parent
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp
from sage.structure.unique_representation import UniqueRepresentation

from ...arith import check_constants, domain_of, is_tower, substitute, tower_of
from ...errors import PoleError
from ...formulas import Formula, is_formula, read, read_into, to_sympy
from ...storage import _stored_as
from ..results._summands import Summands, as_list, export, native, native_ring
from ..results._textbook import in_textbook_form
from ._methods import RationalMethods


@_stored_as("RationalDifferenceFieldElement")
class RationalDifferenceFieldElement(FieldElement, RationalMethods):
    """
    An element of a :class:`RationalDifferenceField`. It has all the methods of summation.

    EXAMPLES::

        sage: F = RationalDifferenceField(QQ['x'])
        sage: f = F("1/(x(x + 1))"); f
        1/(x*(x + 1))
        sage: g = f.antidifference(); g.parent() is F, g.sigma() - g == f
        (True, True)
    """

    def __init__(self, field: RationalDifferenceField, fraction: Any) -> None:
        FieldElement.__init__(self, field)
        self._fraction = fraction

    def element(self) -> Any:
        """
        Return this function as one of Sage's own fractions.

        EXAMPLES::

            sage: RationalDifferenceField(QQ['x'])("1/x").element().parent()
            Fraction Field of Univariate Polynomial Ring in x over Rational Field
        """
        return self._fraction

    def numerator(self) -> Any:
        """
        Return the numerator, a Sage polynomial.

        EXAMPLES::

            sage: RationalDifferenceField(QQ['x'])("1 + 1/x").numerator()
            x + 1
        """
        return self._fraction.numerator()

    def denominator(self) -> Any:
        """
        Return the denominator, a Sage polynomial.

        EXAMPLES::

            sage: RationalDifferenceField(QQ['x'])("1 + 1/x").denominator()
            x
        """
        return self._fraction.denominator()

    def sigma(self, k: Any = 1, x: Any = None) -> RationalDifferenceFieldElement:
        """
        Replace `x` by `x + k`.

        INPUT:

        - ``k`` -- an integer, or a list with one for each variable in ``x``
        - ``x`` -- a generator, which may be left out when there is only one; for a list ``k``, a list, by default all

        EXAMPLES::

            sage: RationalDifferenceField(QQ['x'])("1/x").sigma(-2)
            1/(x - 2)
            sage: f = RationalDifferenceField(QQ['x,y'])("x/y")
            sage: f.sigma(1, 'y'), f.sigma([1, 2])
            (x/(y + 1), (x + 1)/(y + 2))
        """
        summands, steps = Summands([self]), [operator.index(step) for step in as_list(k)]
        names = summands.tower.several_names(x) if len(steps) != 1 else [summands.tower.one_name(x)]
        if len(steps) != len(names):
            raise ValueError(f"expected one step for each of {', '.join(names)}, but got {len(steps)}")
        domain, (f,) = summands.convert(names)
        return export(self.parent(), domain, f.shift(steps))

    def __call__(self, *values: Any, **named: Any) -> Any:
        """
        Evaluate at a value for each generator, or at values given by name.

        EXAMPLES::

            sage: f = RationalDifferenceField(QQ['x,y'])("x/y")
            sage: f(1, 2), f(y=1)
            (1/2, x)
            sage: f(1, 0)
            Traceback (most recent call last):
            ...
            sage_dres.errors.PoleError: x/y has a pole at x = 1, y = 0
        """
        tower = tower_of(self._fraction.parent())
        point = tower.point(values, named)
        try:
            return substitute(self._fraction, tower.generators() | point)
        except ZeroDivisionError:
            raise PoleError(f"{self} has a pole at " + ", ".join(f"{x} = {v}" for x, v in point.items())) from None

    def _new(self, fraction: Any) -> RationalDifferenceFieldElement:
        return type(self)(self.parent(), fraction)

    def _formula_(self) -> Formula:
        return read(self._fraction)

    def _add_(self, other: RationalDifferenceFieldElement) -> RationalDifferenceFieldElement:
        return self._new(self._fraction + other._fraction)

    def _neg_(self) -> RationalDifferenceFieldElement:
        return self._new(-self._fraction)

    def _mul_(self, other: RationalDifferenceFieldElement) -> RationalDifferenceFieldElement:
        return self._new(self._fraction * other._fraction)

    def _div_(self, other: RationalDifferenceFieldElement) -> RationalDifferenceFieldElement:
        return self._new(self._fraction / other._fraction)

    def _richcmp_(self, other: RationalDifferenceFieldElement, op: int) -> bool:
        return richcmp(self._fraction, other._fraction, op)

    def __bool__(self) -> bool:
        return bool(self._fraction)

    def __hash__(self) -> int:
        return hash(self._fraction)

    def _repr_(self) -> str:
        return repr(in_textbook_form(self._fraction))

    def _latex_(self) -> str:
        return latex(in_textbook_form(self._fraction))

    def _symbolic_(self, ring: Any) -> Any:
        return ring(self._fraction)

    def _sympy_(self) -> Any:
        return to_sympy(self._formula_())

    def _stored(self) -> tuple:
        return self.parent(), self._fraction

    @staticmethod
    def _restored(field: RationalDifferenceField, fraction: Any) -> RationalDifferenceFieldElement:
        return field(fraction)


@_stored_as("RationalDifferenceField")
class RationalDifferenceField(UniqueRepresentation, Parent):
    r"""
    The field of rational functions of a polynomial ring, with the shift of each generator by 1.

    It takes Sage's polynomials and fractions, elements of rational function fields, symbolic and SymPy expressions,
    and text. Text is parsed, never executed.

    INPUT:

    - ``ring`` -- a polynomial ring, its fraction field, or a rational function field. The constants are ``ZZ``,
      ``QQ``, a number field, ``AA`` or ``QQbar``, with any parameters

    EXAMPLES::

        sage: F.<x,y> = RationalDifferenceField(QQ['x,y']); F
        Rational difference field in x, y over Rational Field
        sage: F("2x²/(x + y)") == 2*x^2/(x + y) == F(SR("2*x^2/(x + y)"))
        True
        sage: F("sin(x)")
        Traceback (most recent call last):
        ...
        ValueError: not a rational function: sin(x) is not supported

    TESTS::

        sage: TestSuite(F).run()
        sage: TestSuite(RationalDifferenceField(QQ['x'])).run()
        sage: F is RationalDifferenceField(QQ['x,y'].fraction_field())
        True
        sage: latex(F)
        \left(\Bold{Q}(x, y), \sigma\right)
        sage: RationalDifferenceField(GF(5)['x'])
        Traceback (most recent call last):
        ...
        TypeError: unsupported coefficient ring Finite Field of size 5: it has positive characteristic
    """

    Element = RationalDifferenceFieldElement

    @staticmethod
    def __classcall__(cls: type, ring: Any, names: Any = None) -> RationalDifferenceField:
        tower = tower_of(native_ring(ring))
        if names is not None and tuple(names) != tower.own:
            raise ValueError(f"the generators of {ring} are {', '.join(tower.own)}, not {', '.join(names)}")
        return UniqueRepresentation.__classcall__(cls, tower.ring)

    def __init__(self, ring: Any) -> None:
        self._ring, self._sage_fractions = ring, ring.fraction_field()
        Parent.__init__(self, base=ring.base_ring(), names=ring.variable_names(), category=Fields().Infinite())

    def _element_constructor_(self, value: Any) -> RationalDifferenceFieldElement:
        if is_formula(value):
            return self.element_class(self, read_into(value, self._ring))
        value = native(value)
        source = py_scalar_parent(parent(value)) if isinstance(parent(value), type) else parent(value)
        if source is None:  # Sage would evaluate text inside a list or a dictionary
            raise TypeError(f"cannot read a {type(value).__name__} as a rational function")
        if not self._sage_fractions.has_coerce_map_from(source):
            if not is_tower(source):
                check_constants(source)
            else:  # Sage's conversion may match variables by position
                tower = tower_of(self._ring)
                for name in tower_of(source).names:
                    tower.name(name)
                domain = domain_of(tower, (), [value])
                value = domain.export(domain.fraction(value))
        return self.element_class(self, self._sage_fractions(value))

    def _coerce_map_from_(self, other: Any) -> bool:
        return self._sage_fractions.has_coerce_map_from(native_ring(other))

    def gens(self) -> tuple[RationalDifferenceFieldElement, ...]:
        """
        Return the generators.

        EXAMPLES::

            sage: RationalDifferenceField(QQ['x,y']).gens()
            (x, y)
        """
        return tuple(map(self, self._ring.gens()))

    def gen(self, i: int = 0) -> RationalDifferenceFieldElement:
        """
        Return generator `i`.

        EXAMPLES::

            sage: RationalDifferenceField(QQ['x,y']).gen(1)
            y
        """
        return self.gens()[i]

    def ngens(self) -> int:
        """
        Return the number of generators.

        EXAMPLES::

            sage: RationalDifferenceField(QQ['x,y']).ngens()
            2
        """
        return self._ring.ngens()

    def characteristic(self) -> Any:
        """
        Return 0.

        EXAMPLES::

            sage: RationalDifferenceField(QQ['x']).characteristic()
            0
        """
        return self._ring.characteristic()

    def _an_element_(self) -> RationalDifferenceFieldElement:
        return self(1 / (self._ring.gen() + 1))

    def _repr_(self) -> str:
        return f"Rational difference field in {', '.join(self.variable_names())} over {self.base_ring()}"

    def _latex_(self) -> str:
        return rf"\left({latex(self.base_ring())}({', '.join(self.latex_variable_names())}), \sigma\right)"

    def _stored(self) -> tuple:
        return (self._ring,)

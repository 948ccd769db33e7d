"""Difference fields whose generators have any rational images."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import Any

from sage.categories.fields import Fields
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..._startup import require_main_thread
from ...arith import Frac, Poly, left_kernel, polynomials
from ...errors import UndecidedError
from ...storage import _stored_as
from .._deferred import fields
from ..results._summands import as_list, vector_space
from ._layout import Layout, layout_of, read
from .element import DifferenceFieldElement


@_stored_as("DifferenceField")
class DifferenceField(UniqueRepresentation, Parent):
    r"""
    The field `C(x)(t_0, \dots, t_{n-1})` with `\sigma(x) = x + 1` and given images `\sigma(t_i)`.

    The generators are algebraically independent: they stand for a generic solution of the recurrence.

    INPUT:

    - ``base`` -- a polynomial ring in `x` or its fraction field. The constants are ``QQ`` or a number field, and
      further variables are parameters that `\sigma` fixes
    - ``images`` -- a dictionary from the name of each generator to its image: text, a symbolic expression, or a
      Sage polynomial or fraction. The images must be algebraically independent over `C(x)`
    - ``variable`` -- the generator of ``base`` that is `x`, if it has several

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: F.<h> = DifferenceField(R, {'h': 'h + 1/(x + 1)'}); F
        Difference field in x over Rational Field with h -> (x*h + h + 1)/(x + 1)
        sage: h.antidifference()
        x*h - x

    Example 4 of Chen, Feng, Kauers and Li::

        sage: F.<t0,t1> = DifferenceField(R, {'t0': '2 t0 + x t1', 't1': '2 t1'})
        sage: (t0/t1).sigma() - t0/t1
        1/2*x
        sage: F(x/2).antidifference()
        1/4*x^2 - 1/4*x

    TESTS::

        sage: TestSuite(F).run()
        sage: latex(DifferenceField(R, {'t': '2t'}))
        \left(\Bold{Q}(x, t),\ x \mapsto x + 1,\ t \mapsto 2 t\right)
        sage: DifferenceField(R, {'a': 'a + b', 'b': 'x(a + b)'})
        Traceback (most recent call last):
        ...
        ValueError: the images are algebraically dependent over the functions of x, so sigma is not a map of fields
    """

    Element = DifferenceFieldElement

    @staticmethod
    def __classcall__(cls: Any, base: Any, images: Any, variable: Any = None, names: Any = None) -> DifferenceField:
        if not isinstance(images, Mapping):
            raise TypeError("the images must be a dictionary from names to formulas, such as {'h': 'h + 1/(x + 1)'}")
        layout = layout_of(base, [str(name).strip() for name in images], variable)
        if names is not None and tuple(names) != layout.generators:
            raise ValueError(f"the generators are {', '.join(layout.generators)}, not {', '.join(names)}")
        domain = layout.domain()
        return cls._unique(layout, [read(domain, image, layout) for image in images.values()])

    @classmethod
    def _unique(cls, layout: Layout, images: list[Frac]) -> Any:
        if not fields.are_independent(images):
            reason = f"the images are algebraically dependent over the functions of {layout.variable}"
            raise ValueError(f"{reason}, so sigma is not a map of fields")
        # The key holds polynomials: Sage cannot hash a fraction over a relative number field.
        pairs = tuple((f.numerator(), f.denominator()) for f in map(layout.domain().export, images))
        return UniqueRepresentation.__classcall__(cls, *layout, pairs)

    def __init__(self, constants: Any, variable: str, generators: tuple, parameters: tuple, pairs: tuple) -> None:
        self._layout = Layout(constants, variable, generators, parameters)
        self._domain = self._layout.domain()
        self._sigma = fields.Shift([self._domain.fraction(num) / self._domain.fraction(den) for num, den in pairs])
        self._images = tuple(map(self._domain.export, self._sigma.images))
        base = PolynomialRing(constants, (variable, *parameters)).fraction_field()
        Parent.__init__(self, base=base, names=generators, category=Fields().Infinite())

    @property
    def _shift(self) -> fields.Shift:
        require_main_thread()
        return self._sigma

    def _new(self, f: Frac) -> DifferenceFieldElement:
        return self.element_class(self, f)

    def _factor(self, p: Poly) -> DifferenceFieldElement:
        """A polynomial that matters only up to a constant factor."""
        return self._new(Frac(p * polynomials.integral_scale([p])))

    def _element_constructor_(self, value: Any) -> DifferenceFieldElement:
        return self._new(
            read(self._domain, value.element() if isinstance(value, DifferenceFieldElement) else value, self._layout)
        )

    def _coerce_map_from_(self, other: Any) -> bool:
        if not isinstance(other, DifferenceField):
            return self._layout.holds(other)
        ours, theirs = self._layout, other._layout
        return (
            ours.variable == theirs.variable
            and set(theirs.parameters) <= set(ours.parameters)
            and set(theirs.generators) <= set(ours.generators)
            and ours.constants.has_coerce_map_from(theirs.constants)
            and all(self(t).sigma() == self(image) for t, image in zip(theirs.generators, other._images, strict=True))
        )

    def gens(self) -> tuple[DifferenceFieldElement, ...]:
        """
        Return the generators over `C(x)`.

        EXAMPLES::

            sage: PRecursiveField(QQ['x'], [1, 1]).gens()
            (t0, t1)
        """
        return tuple(self._new(Frac(self._domain.ring.gen(i))) for i in self._sigma.generators)

    def gen(self, i: int = 0) -> DifferenceFieldElement:
        """
        Return generator `i`.

        EXAMPLES::

            sage: PRecursiveField(QQ['x'], [1, 1]).gen(1)
            t1
        """
        return self.gens()[i]

    def ngens(self) -> int:
        """
        Return the number of generators.

        EXAMPLES::

            sage: PRecursiveField(QQ['x'], [1, 1]).ngens()
            2
        """
        return len(self._images)

    def variable(self) -> DifferenceFieldElement:
        """
        Return `x`, as an element of this field.

        EXAMPLES::

            sage: PRecursiveField(QQ['n'], [1, 1]).variable().sigma()
            n + 1
        """
        return self._new(Frac(self._domain.ring.gen(0)))

    def characteristic(self) -> Any:
        """
        Return 0.

        EXAMPLES::

            sage: PRecursiveField(QQ['x'], [1, 1]).characteristic()
            0
        """
        return ZZ.zero()

    def sigma(self, f: Any, k: Any = 1) -> DifferenceFieldElement:
        r"""
        Return `\sigma^k(f)`, for anything that converts to an element `f`.

        EXAMPLES::

            sage: PRecursiveField(QQ['x'], [1, 1]).sigma("x t0", -1)
            -x*t0 + x*t1 + t0 - t1
        """
        return self(f).sigma(k)

    def has_inverse(self) -> bool:
        r"""
        Return whether `\sigma` is onto, so that its negative powers exist.

        EXAMPLES::

            sage: DifferenceField(QQ['x'], {'t': 't(1 - t)'}).has_inverse()
            False
            sage: DifferenceField(QQ['x'], {'a': 'b', 'b': '(b + x)/a'}).has_inverse()
            True
        """
        return self._shift.backward is not None

    def special_polynomials(
        self, extend: bool = False, field_degree: int = 24, degree: int = 1
    ) -> list[DifferenceFieldElement]:
        r"""
        Return irreducible special polynomials: the products of conjugate ones of at most the given degree.

        They come from the hypergeometric solutions of the symmetric powers of the recurrence and of its
        multisections. With constant coefficients there are `n` linear ones, and if the field has no new constants,
        no other irreducible polynomial is special. With new constants there are infinitely many, and those that
        are combinations over `C(x)` of products of the listed ones are left out.

        INPUT:

        - ``degree`` -- the degree in the generators to search up to (default: 1). In a nonlinear `\sigma`, a
          generator counts for as much as its image
        - ``extend`` -- whether to return the conjugates themselves, in the same field over more constants
        - ``field_degree`` -- the largest degree allowed for that extension of the constants

        EXAMPLES::

            sage: PRecursiveField(QQ['x'], [-6, 5]).special_polynomials()
            [2*t0 - t1, 3*t0 - t1]
            sage: fibonacci = PRecursiveField(QQ['x'], [1, 1])
            sage: fibonacci.special_polynomials()
            [t0^2 + t0*t1 - t1^2]
            sage: [(p.sigma()/p)(0, 0, 0).minpoly() for p in fibonacci.special_polynomials(extend=True)]
            [x^2 - x - 1, x^2 - x - 1]
            sage: PRecursiveField(QQ['x'], ['-(x + 1)/(x + 2)', '(2x + 3)/(x + 2)']).special_polynomials()
            [t0 - t1]

        The products of two solutions of `y(x + 2) = y(x + 1) + (x + 1) y(x)`, in a field of their own::

            sage: F = DifferenceField(QQ['x'], {'a': 'c', 'b': '(x + 1) b + c', 'c': '(x + 1)^2 a + 2(x + 1) b + c'})
            sage: F.special_polynomials(), F.special_polynomials(degree=2)
            ([], [-b^2 + a*c])
        """
        if operator.index(degree) < 1:
            raise ValueError(f"the degree must be positive, not {degree}")
        shift = self._graded("the special polynomials")
        found, field = fields.all_families(shift, operator.index(degree)), self
        if not extend:
            listed = [(fields.norm(shift, family), family.period) for family in found]
        else:
            name = next(
                f"w{'_' * i}" for i in range(len(self._layout.names) + 1) if f"w{'_' * i}" not in self._layout.names
            )
            split = fields.split_families(shift, found, field_degree, name)
            if split is None:
                raise UndecidedError(
                    f"the eigenvalues do not lie in an extension of degree at most {field_degree} of the numbers among "
                    "the constants; raise field_degree, or take the norms with extend=False"
                )
            shift, found, extension = split
            if extension is not None:
                field = self._unique(self._layout._replace(constants=extension.field), shift.images)
            listed = [(form.num, family.period) for family in found for form in fields.eigenforms(shift, family)]
        distinct = {Frac(q) for p, period in listed for k in range(period) for q, _ in shift.factors(shift.moved(p, k))}
        return sorted((field._factor(p.num) for p in distinct), key=str)

    def summable_combinations(self, fs: Any, *, field_degree: int = 24) -> Any:
        r"""
        Return the space of the vectors `v` over `C` for which `v_1 f_1 + \dots + v_n f_n` is summable in this field.

        This is Karr's parametrised equation. The field must be a tower, as for
        :meth:`~sage_dres.interface.fields.element.DifferenceFieldElement.sum_decomposition`. `C` holds the
        parameters, but not the new constants that the field may have.

        EXAMPLES::

            sage: F = DifferenceField(QQ['x'], {'h': 'h + 1/(x + 1)'})
            sage: F.summable_combinations(['h/(x + 1)', '1/x^2', 'h^2', '1/h']).basis()
            [(1, 1/2, 0, 0), (0, 0, 1, 0)]
        """
        shift, values = self._shift, [self(f)._value for f in as_list(fs)]
        reduced = self._tower("the summable combinations", field_degree).reduce(values, shift.one)
        rows = left_kernel(shift.ring, ([r] for _, r in reduced), [0, *shift.generators])
        return vector_space(self._domain, self._layout.parameters, rows, len(values))

    def _tower(self, what: str, field_degree: int) -> fields.KarrTower:
        found = fields.tower(self._shift, operator.index(field_degree))
        if found is fields.NoTower.SHAPE:
            raise UndecidedError(
                f"cannot compute {what}: no way was found to make the field a tower of sums and products"
            )
        if found is fields.NoTower.FIELD_TOO_LARGE:
            raise UndecidedError(
                f"cannot compute {what}: the eigenvalues involve parameters or need a number field of degree above "
                f"field_degree={field_degree}"
            )
        return found

    def _graded(self, what: str) -> fields.Shift:
        if not self._shift.is_graded:
            raise UndecidedError(
                f"cannot compute {what}: the images of the generators are not linear, nor triangular polynomials"
            )
        return self._shift

    def _an_element_(self) -> DifferenceFieldElement:
        return self._new(Frac(self._domain.ring.gen(1), self._domain.ring.gen(0) + 1))

    def _repr_(self) -> str:
        rules = ", ".join(f"{t} -> {image}" for t, image in zip(self._layout.generators, self._images, strict=True))
        return f"Difference field in {self._layout.variable} over {self._constants_text()} with {rules}"

    def _constants_text(self) -> str:
        parameters = self._layout.parameters
        return str(self._layout.constants) + (f" and {', '.join(parameters)}" if parameters else "")

    def _latex_(self) -> str:
        rules = "".join(rf",\ {latex(t)} \mapsto {latex(t.sigma())}" for t in (self.variable(), *self.gens()))
        variables = ", ".join(map(latex, self._domain.tower.ring.gens()))
        return rf"\left({latex(self._layout.constants)}({variables}){rules}\right)"

    def _stored(self) -> tuple:
        return (*self._layout, self._images)

    @classmethod
    def _restored(cls, constants: Any, variable: str, generators: tuple, parameters: tuple, images: tuple) -> Any:
        layout = Layout(constants, variable, tuple(generators), tuple(parameters))
        return cls._unique(layout, [read(layout.domain(), image) for image in images])

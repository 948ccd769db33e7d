"""Paule's normal forms and first-order equations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.misc.latex import latex
from sage.misc.misc_c import prod
from sage.structure.sage_object import SageObject

from ..._startup import require_main_thread
from ...algebra.univariate import factorial_forms
from ...algebra.univariate import solve_first_order as _solve_first_order
from ...arith import Frac, common_denominator
from ...storage import _stored_as
from ..results._summands import Summands, export, polynomial_on_line


@_stored_as("FactorialFactorization")
class FactorialFactorization(SageObject):
    r"""
    The sequence `(p_1, \dots, p_k)` of a product `c [p_1]_1 \cdots [p_k]_k` of falling factorials.

    Here `[p]_i = p(x) p(x-1) \cdots p(x-i+1)`.

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: form = (3*(x + 2)*(x + 1)*x^2*(x - 1)).greatest_factorial_factorization(); form
        3 * [x]_1 * [x + 2]_4
        sage: len(form), list(form)
        (4, [x, 1, 1, x + 2])

    TESTS::

        sage: loads(dumps(form)) == form
        True
        sage: latex(form)
        3 \left[x\right]^{\underline{1}} \left[x + 2\right]^{\underline{4}}
    """

    def __init__(self, unit: Any, constituents: Sequence[Any]) -> None:
        self._unit, self._constituents = unit, tuple(constituents)  # the unit is a constant polynomial

    def __len__(self) -> int:
        return len(self._constituents)

    def __getitem__(self, index: Any) -> Any:
        return self._constituents[index]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._constituents)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, FactorialFactorization):
            return self._stored() == other._stored()
        return isinstance(other, (list, tuple)) and self._constituents == tuple(other)

    def __hash__(self) -> int:
        return hash(self._constituents)

    def unit(self) -> Any:
        """
        Return the leading coefficient `c`.

        EXAMPLES::

            sage: R.<x> = QQ[]
            sage: (3*x).greatest_factorial_factorization().unit()
            3
        """
        return self._unit[0]

    def expand(self) -> Any:
        """
        Multiply the factorization out.

        EXAMPLES::

            sage: R.<x> = QQ[]
            sage: (3*x^3 - 3*x).greatest_factorial_factorization().expand()
            3*x^3 - 3*x
        """
        require_main_thread()
        x = self._unit.parent().gen()
        return self._unit * prod(p(x - i) for length, p in self._factorials() for i in range(length))

    def _factorials(self) -> list[tuple[int, Any]]:
        return [(length, p) for length, p in enumerate(self._constituents, 1) if p != 1]

    def _stored(self) -> tuple:
        return self._unit, self._constituents

    def _front(self, text: str, brackets: tuple[str, str]) -> list[str]:
        if self._unit == 1 and self._constituents:
            return []
        return [text.join(brackets) if " " in str(self._unit) else text]

    def _repr_(self) -> str:
        return " * ".join(self._front(str(self.unit()), ("(", ")")) + [f"[{p}]_{i}" for i, p in self._factorials()])

    def _latex_(self) -> str:
        factors = [rf"\left[{latex(p)}\right]^{{\underline{{{i}}}}}" for i, p in self._factorials()]
        return " ".join(self._front(str(latex(self.unit())), (r"\left(", r"\right)")) + factors)


def greatest_factorial_factorization(p: Any, x: Any = None) -> FactorialFactorization:
    """
    Return Paule's GFF-form of a polynomial: the product of falling factorials in which they are longest.

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: (x^5 + 2*x^4 - x^3 - 2*x^2).greatest_factorial_factorization()
        [x]_1 * [x + 2]_4
    """
    domain, polynomial = polynomial_on_line(p, x, "the greatest factorial factorization")
    line = domain.line
    factorials = factorial_forms.greatest_factorial_factorization(line, line.monic(polynomial))
    one = domain.line_ring.one()
    lengths = range(1, max(factorials, default=0) + 1)
    unit = domain.export_line(line.one * line.leading_coefficient(polynomial))
    return FactorialFactorization(
        unit, [domain.export_line(factorials[i]) if i in factorials else one for i in lengths]
    )


def shift_saturation(p: Any, x: Any = None) -> Any:
    """
    Return the least monic multiple of a polynomial in which each orbit of factors is one unbroken, even chain.

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: (x^2*(x - 2)).shift_saturation().factor()
        (x - 2)^2 * (x - 1)^2 * x^2
    """
    domain, polynomial = polynomial_on_line(p, x, "the shift saturation")
    return domain.export_line(factorial_forms.shift_saturation(domain.line, polynomial))


def s_form(f: Any, x: Any = None) -> tuple[Any, Any]:
    """
    Return the numerator and denominator of `f` over the shift saturation of its denominator.

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: (1/(x*(x - 2))).s_form()
        (x - 1, x^3 - 3*x^2 + 2*x)
    """
    domain, (fraction,) = Summands([f], x).on_line(x)
    numerator, denominator = map(domain.export_line, factorial_forms.s_form(domain.line, fraction))
    return numerator, denominator


def gosper_petkovsek_form(f: Any, x: Any = None) -> tuple[Any, Any, Any]:
    r"""
    Return the polynomials `(p, q, r)` with `f = \frac{p(x+1)}{p(x)} \frac{q(x)}{r(x)}`, in Paule's convention.

    `p` and `r` are monic; `q(x)` is coprime to `p(x)` and to `r(x + k)` for all `k \geq 0`, and `r(x)` to `p(x + 1)`.

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: (2*(x + 2)*(x + 1/2)/(x*(x + 7))).gosper_petkovsek_form()
        (x^2 + x, 2*x + 1, x + 7)
    """
    domain, (fraction,) = Summands([f], x).on_line(x)
    if not fraction:
        raise ValueError("the Gosper-Petkovsek form is not defined for zero")
    p, q, r = map(domain.export_line, factorial_forms.gosper_petkovsek_form(domain.line, *domain.line.split(fraction)))
    return p, q, r


def solve_first_order(a: Any, b: Any, c: Any, x: Any = None) -> tuple[Any, list[Any]] | None:
    """
    Return all rational solutions of `a y(x + 1) - b y(x) = c`, for rational functions `a`, `b` and `c`.

    OUTPUT: ``None`` if there is none, or else one solution and a basis of those with `c = 0`

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: solve_first_order(x + 2, x, 1, x)
        (1/2, [1/(x^2 + x)])
        sage: solve_first_order(x*(x - 1)^2, (x - 1)^2, x, x) is None
        True
    """
    summands = Summands([a, b, c], x)
    domain, fractions = summands.on_line(x)
    if not fractions[0] and not fractions[1]:
        raise ValueError("a and b are both zero, so this is no equation for y")
    numerators, _ = common_denominator(domain.ring, fractions)
    solution = _solve_first_order(domain.line, *(domain.line.polynomial(Frac(p)) for p in numerators))
    if solution is None:
        return None
    return export(summands.home, domain, solution[0]), [export(summands.home, domain, y) for y in solution[1]]

"""Univariate factoring and integer roots over Q, by PARI."""

from collections.abc import Callable
from typing import Any

from flint import fmpq_poly
from sage.libs.pari import pari

from .._startup import require_main_thread


def _to_pari(p: Any) -> Any:
    require_main_thread(even_in_transport=True)
    return pari.Polrev([int(c) for c in p.numer().coeffs()])


def factor_univariate(p: Any) -> list[tuple[Any, int]]:
    """The monic irreducible factors of an ``fmpq_poly``, with their multiplicities."""
    factors = []
    for part, multiplicity in p.factor_squarefree()[1]:
        pieces = [part]
        if part.degree() > 1:
            pieces = [fmpq_poly([int(c) for c in q.Vecrev()]) for q in _to_pari(part).factor()[0]]
        factors += [(q / q.leading_coefficient(), int(multiplicity)) for q in pieces]
    return factors


def rational_roots(p: Any) -> list[tuple[int, int]]:
    """The numerators and denominators of the rational roots of a nonzero ``fmpq_poly``."""
    return [(int(root.numerator()), int(root.denominator())) for root in pari.nfroots(None, _to_pari(p))]


def integer_roots(p: Any) -> list[int]:
    """The integer roots of a nonzero ``fmpq_poly``."""
    return [num for num, den in rational_roots(p) if den == 1]


def _floating(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    from sage.rings.complex_mpfr import ComplexField

    require_main_thread()
    field = ComplexField(min((x.prec() for x in arguments if hasattr(x, "prec")), default=53))
    plain = (int(x.real()) if not x.imag() and x.real().is_integer() else x for x in map(field, arguments))
    found = field(function(*plain, precision=field.prec()))
    return found if found.imag() else found.real()


def floating_lerch_phi(z: Any, s: Any, a: Any) -> Any:
    """Lerch's function at floating-point numbers, for the symbolic ring."""
    if z == -1 and s == 1:  # PARI meets the pole of zeta there
        return _floating(lambda a, precision: pari.hypergeom([1, 1], [a + 1], pari(1) / 2, precision) / (2 * a), (a,))
    return _floating(pari.lerchphi, (z, s, a))


def floating_double_zeta(s: Any, t: Any) -> Any:
    """A double zeta value at the precision of its arguments, for the symbolic ring."""
    return _floating(lambda *orders, precision: pari.zetamult(orders, precision=precision), (s, t))

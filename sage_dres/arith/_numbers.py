"""Rational numbers between Sage and FLINT."""

from typing import Any

from flint import fmpq, fmpz
from sage.rings.integer import Integer
from sage.rings.rational import Rational

RationalNumber = Any  # an ``fmpq``


def rational(numerator: int, denominator: int = 1) -> Any:
    return fmpq(numerator, denominator)


def to_flint(number: Any) -> Any:
    """Convert a Sage integer or rational."""
    denominator = number.denominator()
    return int(number) if denominator == 1 else fmpq(int(number.numerator()), int(denominator))


def to_sage(number: Any) -> Any:
    """Convert a FLINT number; Sage's own pass through."""
    if isinstance(number, fmpq):
        numerator = Integer(int(number.p))
        return Rational(numerator) if number.q == 1 else numerator / Integer(int(number.q))
    return Rational(int(number)) if isinstance(number, (fmpz, int)) else number


def rational_part(number: Any) -> Any:
    """Project a ground scalar to Q, linearly, by the normalized trace: the same in every field that holds it."""
    if isinstance(number, (fmpq, fmpz, int)):
        return fmpq(number)
    return fmpq(to_flint(number.trace() / number.parent().degree()))


def bernoulli(index: int) -> Any:
    """The Bernoulli number, with B_1 = -1/2."""
    return fmpq.bernoulli(index)


def integer_factorial(n: int) -> Any:
    return fmpz.fac_ui(n)


def integer_binomial(n: int, k: int) -> Any:
    """For natural numbers."""
    return fmpz.bin_uiui(n, k) if max(n, k) < 2**63 else int(Integer(n).binomial(k))

"""Fractions in the Q^k as formulas: factors such as 1 - a q^(n - k), and one power of each base."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations

from ...arith import Dilation, Frac, Poly, polynomials
from ...formulas import ONE, ZERO, Formula, Pow, add, multiply

_SHORT = 5  # terms in a cyclotomic factor that is put back into its binomial
_LONG = 8  # in a factor with more terms, each power of q^k has a polynomial in q before it


def _binomials(p: Poly) -> list[tuple[Poly, int]]:
    """The irreducible factors, but with (1 - x)(1 + x) and its like left whole."""
    factors = Counter({Frac(factor): e for factor, e in polynomials.factor(p)})
    while True:
        short = [f for f, e in factors.items() if e and 1 < len(f.num) <= _SHORT]
        pair = next(((f, g) for f, g in combinations(short, 2) if len(f.num * g.num) == 2), None)
        if pair is None:
            return [(f.num, e) for f, e in factors.items() if e]
        factors.subtract(pair)
        factors[pair[0] * pair[1]] += 1


def _size(term: tuple[Frac, Formula]) -> tuple:
    """A key that orders the terms of a polynomial in Q, so that an exponent comes out as n - k and not as k - n."""
    coefficient, exponent = term
    slopes, constant = exponent.linear or ({}, 0)
    last = max(slopes, default="")
    return bool(slopes), last, slopes.get(last, 0), constant, coefficient.num.total_degree()


class QWriter:
    """Q is ``root``^(1/``index``), and ``exponents`` has the k for each variable Q^k. ``constant`` writes the rest."""

    def __init__(
        self,
        shift: Dilation,
        root: Formula,
        index: int,
        exponents: dict[int, Formula],
        constant: Callable[[Frac], Formula],
    ) -> None:
        self._shift, self._root, self._index, self._constant = shift, root, index, constant
        self._moving = exponents
        self._exponents = exponents | {i: ONE for i, x in enumerate(shift.q.ring.gens()) if Frac(x) == shift.q}

    def _monomials(self, p: Poly) -> list[tuple[Frac, Formula]]:
        """Pairs of a coefficient and an exponent of Q, from the lowest on."""
        exponents = self._exponents if len(p) <= _LONG else self._moving
        terms, forms = polynomials.collect(p, list(exponents)).items(), exponents.values()
        return sorted(
            ((Frac(c), add(*(x * e for x, e in zip(forms, es, strict=True) if e))) for es, c in terms), key=_size
        )

    def _term(self, c: Frac, exponent: Formula) -> Formula:
        """The formula of c Q^exponent. If Q is a number, a power of it in c joins the exponent."""
        for sign in (1, -1) if exponent.names and self._shift.q.is_constant() else ():
            if (j := self._shift.logarithm(c * sign)) is not None:
                return sign * self._root ** ((exponent + j) / self._index)
        return self._constant(c) * self._root ** (exponent / self._index)

    def product(self, f: Frac, factors: Iterable[tuple[Formula, int]]) -> Formula:
        """The formula of a fraction times some powers of formulas, factored."""
        if not f:
            return ZERO
        unit, parts = Frac(f.ring.constant(f.num.leading_coefficient())), []
        powers: dict[Formula, Formula] = defaultdict(lambda: ZERO)
        if not f.involves(list(self._moving)):  # a value, which is not worth factoring
            unit, f = f, f**0
        for p, sign in ((f.num, 1), (f.den, -1)):
            for factor, e in _binomials(p):
                terms = self._monomials(factor)
                c, lowest = terms[0]
                c = c if c.is_constant() or len(terms) == 1 else c**0
                if len(terms) > 2 and (number := c.as_rational()) is not None:
                    c = c**0 * (1 if number > 0 else -1) / polynomials.integral_scale([factor])
                unit, powers[self._root] = unit * c ** (e * sign), powers[self._root] + lowest * e * sign / self._index
                parts.append(add(*(self._term(a / c, x - lowest) for a, x in terms)) ** (e * sign))
        for written, e in factors:
            if isinstance(written, Pow):
                powers[written.base] += written.exponent * e
            else:
                parts.append(written**e)
        return multiply(self._constant(unit), *(base**exponent for base, exponent in powers.items()), *parts)

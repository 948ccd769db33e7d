"""
Fractions in a pair of Lucas sequences at one variable n, as fractions in u = U(n) and w = U(n + 1).

Cassini's form in u and w is (-1)^n. Its square raises the degree by 4 at no cost, so fractions can often be made
homogeneous. Then they cancel and factor as they should, and parallel summation can take them.
"""

from ...algebra import fields
from ...arith import Frac
from ...formulas import (
    ONE,
    ZERO,
    Formula,
    Fraction,
    Leaf,
    Number,
    Pow,
    Ranged,
    add,
    as_power,
    denominator,
    factorization,
    factors_of,
    frac_of,
    fresh_name,
    is_integral,
    leaf_of,
    linear_form,
    multiply,
    numerator,
    powers_in,
    rebuilt,
    replaced,
    substitute,
    symbol,
    terms_of,
)
from ...formulas.functions import PI, LucasPair, cos, lucas_pair_of
from ..generators import LONGEST_MOVE, integer_slope
from ..terms import Model
from ._pairs import linearized, moving_part, pairs_in, rejoined, with_fewest_calls

_U, _W = "lucas0", "lucas1"
u, w = symbol(_U), symbol(_W)


def dividing_pair(f: Formula, n: str) -> LucasPair | None:
    """The pair of a call that depends on n and stands in a denominator."""
    divisors = (base for base, exponent in map(as_power, f.walk()) if exponent < 0)
    return next((pair for base in divisors for x in base.walk() if n in x.names and (pair := lucas_pair_of(x))), None)


def _indices(f: Formula, k: str) -> list[Formula]:
    """The arguments of Lucas sequences that depend on k."""
    return [x.parts[0] for x in f.walk() if lucas_pair_of(x) and k in x.names]


def common_offset(f: Formula, k: str, integers: tuple[str, ...]) -> Formula:
    """The integer m, if all calls that depend on k are at multiples of k + m, up to integers. Else 0."""
    forms = [x.linear for x in _indices(f, k)]
    offsets = {
        linear_form({x: c / form[0][k] for x, c in form[0].items() if x != k}) if form else ZERO for form in forms
    }
    is_common = len(offsets) == 1 and is_integral(offset := offsets.pop()) and offset.names <= set(integers)
    return offset if is_common else ZERO


def strided_index(f: Formula, k: str, integers: tuple[str, ...]) -> Formula | None:
    """The a k + m, with a > 1 or a generic m, if all calls that depend on k are at it, up to integers."""
    forms = {moving_part(x, x.names) for x in _indices(f, k)}
    if len(forms) != 1 or not all(map(is_integral, _indices(f, k))) or (x := forms.pop()).names == {k}:
        return None
    return x if integer_slope(x, k) > 1 or not x.names <= {k, *integers} else None


def _by_degree(p: Leaf) -> dict[int, Formula]:
    """The homogeneous parts of a polynomial in u and w."""
    scaled = substitute(p, {_U: u * symbol("degree_"), _W: w * symbol("degree_")})
    return dict(powers_in(scaled, "degree_"))  # type: ignore[arg-type]


class _Coordinates:
    """
    Between formulas in the calls of a pair at multiples of n, and fractions in u and w.

    If n is no integer, ``wave`` is the value of Cassini's form, cos(pi n), and the calls must be at n plus integers.
    """

    def __init__(self, pair: LucasPair, n: str, wave: Formula | None = None) -> None:
        self._pair, self._n, self._cassini, self._wave = pair, n, pair.cassini(u, w), wave

    def of(self, f: Formula) -> Formula:
        return replaced(f, self._image)

    def _image(self, node: Formula) -> Formula | None:
        n, before = self._n, w - self._pair.p * u
        if isinstance(node, Pow) and node.base == -1 and (x := moving_part(node.exponent, [n])):
            return self._cassini ** (integer_slope(x, n) % 2) * (-1) ** (node.exponent - x)
        if lucas_pair_of(node) is not self._pair or not (x := moving_part(node.parts[0], [n])):
            return node if isinstance(node, Ranged) else None
        slope = integer_slope(x, n)
        a, b = (rebuilt(node, [node.parts[0] - x + i]) for i in range(2))
        for _ in range(abs(slope)):
            a, b = (a * before + b * u, a * u + b * w) if slope > 0 else (a * w - b * u, b * before - a * u)
        return a * self._cassini ** (slope % 2) if slope < 0 else a

    def _in_calls(self, f: Formula) -> Formula:
        return substitute(f, {_U: self._pair.U(symbol(self._n)), _W: self._pair.U(symbol(self._n) + 1)})

    def _homogeneous(self, p: Leaf) -> Formula:
        """With one degree in each class modulo 4."""
        if self._wave:
            return p
        parts = _by_degree(p)
        tops = {degree % 4: degree for degree in sorted(parts)}
        return add(*(c * self._cassini ** ((tops[degree % 4] - degree) // 2) for degree, c in parts.items()))

    def terms(self, f: Formula, integers: tuple[str, ...]) -> list[tuple[Leaf, Formula]]:
        """Fractions in u and w, and what each multiplies. That holds the calls which other constants have tied up."""
        terms = map(factors_of, terms_of(_collected(self.of(f), integers)))
        fractions = ((self._homogeneous(numerator(c)) / self._homogeneous(denominator(c)), xs) for c, xs in terms)
        return [(c, self._in_calls(multiply(*others))) for c, others in fractions if isinstance(c, Leaf) and c]

    def factored(self, c: Leaf) -> Formula:
        """A fraction as a product of calls, as far as it has linear factors."""
        unit, powers = factorization(c)
        x, factors, signs = symbol(self._n), [], 0
        for p, e in powers:
            if p in (self._cassini, -self._cassini):
                signs += e
                factors.append((p / self._cassini) ** e)
            elif set(_by_degree(p)) == {1}:  # w is (p U + V)/2
                a, b = (substitute(p, {_U: Number(s), _W: ONE * t / 2}) for s, t in ((1, self._pair.p), (0, 1)))
                factors.append(self._pair.plainest(a, b, x) ** e)
            else:
                factors.append(self._in_calls(p) ** e)
        sign = self._wave**signs if self._wave else (-1) ** (x * (signs % 2))
        return multiply(Number(unit), sign, *sorted(factors, key=lambda f: (len(str(f)), str(f))))

    def normal(self, f: Formula, integers: tuple[str, ...]) -> Formula:
        """Each homogeneous part of a numerator is factored on its own."""
        parts = (
            (p / denominator(c), xs) for c, xs in self.terms(f, integers) for p in _by_degree(numerator(c)).values()
        )
        return add(*(t * others for c, others in parts for t in terms_of(self.factored(c))))  # type: ignore[arg-type]


def reduced(f: Formula, integers: tuple[str, ...], shortest: bool) -> Formula:
    """
    A normal form, which is 0 if the formula is: linear in the calls, unless it divides by them.

    The ``shortest`` has few terms, which are single calls or else products. It takes a search.
    """
    for pair in pairs_in(f):
        moving = sorted({name for x in f.walk() if lucas_pair_of(x) is pair for name in x.names if name in integers})
        if n := next((name for name in moving if dividing_pair(f, name) is pair), None):
            f = _Coordinates(pair, n).normal(f, integers)
        else:
            f = _collected(linearized(f, integers), integers)
            f = _shortest(pair, f, moving, integers) if shortest else f
    return f


def _collected(f: Formula, integers: tuple[str, ...]) -> Formula:
    model = Model([f], integers)
    return model.formula(model.sums[0].shown())


def _shortest(pair: LucasPair, linear: Formula, moving: list[str], integers: tuple[str, ...]) -> Formula:
    ways = [with_fewest_calls(pair, linear)]
    if (joined := rejoined(pair, linear, integers)) != linear:
        ways.append(with_fewest_calls(pair, _collected(joined, integers)))
    if len(moving) == 1:
        slopes = [abs(c) for x in _indices(linear, *moving) if x.linear for c in x.linear[0].values()]
        if 1 < max(slopes, default=0) <= LONGEST_MOVE:
            ways.append(_Coordinates(pair, moving[0]).normal(linear, integers))
    return min(ways, key=lambda way: 1 + sum(len(terms_of(x)) - 1 for x in way.walk() if x))


def parallel_antidifference(pair: LucasPair, f: Formula, k: str, integers: tuple[str, ...]) -> Formula | None:
    """For fractions in the pair, each times a power and a constant. ``None`` proves nothing."""
    if (x := strided_index(f, k, integers)) is None:
        return _parallel(pair, f, k, k, 1, integers)
    t, stride = fresh_name("t", f.names), integer_slope(x, k)
    is_integer = x.names <= {k, *integers}

    def image(node: Formula) -> Formula | None:
        is_sign = isinstance(node, Pow) and node.base == -1 and moving_part(node.exponent, [k]) == symbol(k)
        if is_sign and is_integer and stride % 2:
            return (-1) ** symbol(t) * (-1) ** (node.parts[1] - x + (stride - 1) * symbol(k))
        return rebuilt(node, [node.parts[0] - x + symbol(t)]) if lucas_pair_of(node) and k in node.names else None

    wave = None if is_integer else (-1) ** (stride % 2 * symbol(k)) * cos(PI * (x - stride * symbol(k)))
    g = _parallel(pair, replaced(f, image), k, t, stride, (t, *integers), wave)
    sign = (-1) ** (x - stride // 2 * 2 * symbol(k))
    return g and substitute(replaced(g, lambda node: sign if node == (-1) ** symbol(t) else None), {t: x})


def _parallel(
    pair: LucasPair, f: Formula, k: str, t: str, stride: int, integers: tuple[str, ...], wave: Formula | None = None
) -> Formula | None:
    """The calls are at t, which grows by the stride when k grows by 1. For ``wave``, see ``_Coordinates``."""
    found, coordinates = [], _Coordinates(pair, t, wave)
    moved = [coordinates.of(pair.U(symbol(t) + stride + i)) for i in range(2)]
    for c, others in coordinates.terms(f, (k, *integers)):
        powers = [x for x in factors_of(others)[1] if not x.names.isdisjoint((k, t))]
        if not all(isinstance(x, Pow) and isinstance(x.base, Leaf) and k not in x.base.names for x in powers):
            return None
        steps = [substitute(x.parts[1], {k: symbol(k) + 1}) - x.parts[1] for x in powers]
        twist = multiply(*(x.parts[0] ** step for x, step in zip(powers, steps, strict=True)))
        if not isinstance(twist, Leaf):
            return None
        names = (k, _U, _W, *sorted((c.names | twist.names) - {k, _U, _W}))
        images: list[Frac] = [frac_of(x, names) for x in moved if isinstance(x, Fraction)]
        hints = [frac_of(pair.cassini(u, w), names).num] if wave else []  # type: ignore[arg-type]
        g = fields.solve(fields.Shift(images), frac_of(twist, names), frac_of(c, names), fields.Bounds(hints, 2, 2, 24))
        if not isinstance(g, Frac):
            return None
        found.append(coordinates.factored(leaf_of(names, g)) * others)
    return add(*found)

"""The sums of z^k/(k + a)^s, and of its nested analogues, in the simplest functions that have them."""

from functools import lru_cache

from ...constants import angle, looks_negative, modulus, root, sign, tidy, with_half_turns
from ...formulas import ONE, ZERO, Formula, Number, add, factors_of, multiply
from ...formulas import functions as fn
from ...presentation import fractional_turns
from ._multiple_zeta import Word, at_half, reduced, stuffle

_WITH_SQUARE_ROOTS = (2, 3, 4, 6, 8)  # the q for which cos(2 pi/q) needs one at most


def _on_circle(order: int, theta: Formula) -> Formula:
    """The polylogarithm at exp(i theta). One of its real and imaginary parts is a Bernoulli polynomial."""
    phase, turns = with_half_turns(theta)
    side = -1 if looks_negative(phase) else 1  # conjugates get the same t
    t = fractional_turns(phase * side + 2 * fn.PI * (turns * side / 2 - (turns * side / 2).floor()))
    polynomial = fn.bernoulli_polynomial(order, t)
    if order == 1:
        rest = -fn.log(2 * modulus(tidy(fn.sin(theta / 2))))
    else:
        rest = add(*(fn.polylog(order, fn.E ** (fn.I * theta * x)) * x ** (order + 1) for x in (ONE, -ONE))) / 2
    return rest - (2 * fn.PI * fn.I * side) ** order / fn.factorial(order) * polynomial / 2


def polylogarithm(s: Formula, z: Formula) -> Formula:
    if (order := s.as_integer() or 0) > 0 and z not in (1, -1) and (theta := angle(z)) is not None:
        return _on_circle(order, theta)
    c, factors = factors_of(z)
    waves = [f for f in factors if angle(f) is not None]
    if order == 1 and waves:
        w, theta = multiply(c, *(f for f in factors if f not in waves)), angle(multiply(*waves)) or ZERO
        phase = fn.arctan(w * fn.sin(theta) / (1 - w * fn.cos(theta)))
        return fn.I * phase - fn.log(1 - 2 * w * fn.cos(theta) + w**2) / 2
    if order == 2 and not z.names and z != 1:  # DLMF 25.12.6 and 25.12.3, where they lead to a known value
        if (image := tidy(1 - z)) in (fn.I, -fn.I):
            return fn.PI**2 / 6 - fn.log(z) * fn.log(image) - fn.polylog(2, image)
        if (image := tidy(z / (z - 1))) in (fn.I, -fn.I):
            return -(fn.log(1 - z) ** 2) / 2 - fn.polylog(2, image)
    return fn.polylog(s, z)


def lerch(z: Formula, s: Formula, a: Formula) -> Formula:
    """The sum of z^k/(k + a)^s over k >= 0 (DLMF 25.14.1), in simpler functions where they have it."""
    if z == 1:
        return fn.hurwitz_zeta(s, a)
    if z == -1 and a == 1 and s != 1:
        return (1 - 2 ** (1 - s)) * fn.zeta(s)
    if a == 1:
        return polylogarithm(s, z) / z
    if isinstance(a, Number) and 0 < a.value < 1 and a.value.q in _WITH_SQUARE_ROOTS and (s.as_integer() or 0) > 0:
        p, q = int(a.value.p), int(a.value.q)
        if z != -1 and (theta := angle(z)) is not None:
            roots = (fn.E ** tidy(fn.I * (theta + 2 * fn.PI * j) / q) for j in range(q))
            return q ** (s - 1) * add(*(polylogarithm(s, u) / u**p for u in roots))
        if s == 1:
            return _in_logarithms(z, p, q)
    if a == fn.HALF and (s.as_integer() or 0) > 1 and not looks_negative(z):
        w = root(z, 2)
        return 2 ** (s - 1) * (fn.polylog(s, w) - fn.polylog(s, -w)) / w
    return fn.lerch_phi(z, s, a)


def _in_logarithms(z: Formula, p: int, q: int) -> Formula:
    """The sum of z^k/(k + p/q) is that of -log(1 - u)/u^p over the q-th roots u of z. Conjugates are taken together."""
    turn = int(looks_negative(z))
    w, parts = root(tidy(-z) if turn else z, q), []
    for j in range(turn, q + 1, 2):
        angle = fn.PI * j / q
        if j in (0, q):
            parts.append(-fn.cos(p * angle) * fn.log(1 - w * fn.cos(angle)))
        else:
            parts.append(-fn.cos(p * angle) * fn.log(1 - 2 * w * fn.cos(angle) + w**2))
            parts.append(2 * fn.sin(p * angle) * fn.arctan(w * fn.sin(angle) / (1 - w * fn.cos(angle))))
    return add(*parts) / w**p


@lru_cache(maxsize=4096)
def nested_limit(word: Word, harmonic: Formula) -> Formula | None:
    """The limit of a nested sum. If it diverges like a polynomial in H_k, that polynomial at H_k = ``harmonic``."""
    if not word:
        return ONE
    if word[0] == (1, ONE):
        product = stuffle(word[:1], word[1:])
        parts = [(harmonic, word[1:]), *((Number(-count), other) for other, count in product.items() if other != word)]
        values = [nested_limit(other, harmonic) for _, other in parts]
        if None in values:
            return None
        return add(*(c * v for (c, _), v in zip(parts, values, strict=True))) / product[word]
    orders, bases = zip(*word, strict=True)
    sizes = (modulus(tidy(multiply(*bases[: i + 1]))) for i in range(len(word)))
    if any(not size.names and sign(1 - size) not in (0, 1) for size in sizes):
        return None
    if len(word) == 1:
        return polylogarithm(Number(orders[0]), bases[0])
    if all(x in (1, -1) for x in bases):
        return reduced(word)
    if bases[0] == fn.HALF and all(x == 1 for x in bases[1:]):
        return at_half(orders)
    if set(orders) == {1} and all(x == 1 for x in bases[1:]):
        return polylogarithm(ONE, bases[0]) ** len(word) / fn.factorial(len(word))
    if orders == (1, 1):
        x, y = bases
        parts = [(ONE, (x * y - x) / (1 - x)), (-ONE, x / (x - 1)), (-ONE, x * y)]
        return add(*(c * polylogarithm(Number(2), tidy(z)) for c, z in parts))
    return None

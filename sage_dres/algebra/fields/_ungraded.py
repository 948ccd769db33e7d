"""A sigma that is not graded, such as t -> t(1 - t): there is no theory, so we look nearby and prove only a yes."""

from collections.abc import Iterator, Sequence
from functools import cache

from ...arith import Frac, Poly, combination, left_kernel, polynomials, primitive_part
from . import _forms as forms
from ._numerators import over_any
from ._orbits import Factor, multiply
from ._shifts import Shift

WINDOW = 6
_LARGEST_DEGREE = 24
_LONGEST_GUESS = 2000  # characters


def nearby(shift: Shift, f: Frac) -> Iterator[Frac]:
    """sigma(f), sigma^2(f), ... within the window, while the degree stays moderate."""
    for _ in range(WINDOW):
        f = shift(f)
        yield f
        if max(max(forms.degrees(p, shift.weights)) for p in (f.num, f.den)) > _LARGEST_DEGREE:
            return


def divides_a_shift(shift: Shift, p: Poly) -> bool:
    p = primitive_part(p, shift.generators)
    return any(not image.num % p for image in nearby(shift, Frac(p)))


def meets_a_shift(shift: Shift, p: Poly) -> bool:
    return any(polynomials.involves(image.num.gcd(p), shift.generators) for image in nearby(shift, Frac(p)))


def nearby_equivalence(shift: Shift, f: Frac, g: Frac) -> int | None:
    """The i nearest to 0 for which sigma^i(f)/g lies in K, if one is found."""

    def holds(i: int) -> bool:
        return not (shift(f, max(i, 0)) / shift(g, max(-i, 0))).involves(shift.generators)

    for sign, source, target in ((1, f, g), (-1, g, f)):
        for far, image in enumerate((source, *nearby(shift, source))):
            if not (image / target).involves(shift.generators):
                # If f has a period, the other direction may hold a nearer one.
                nearer = (-sign * i for i in range(1, far + (sign < 0)))
                return next(filter(holds, nearer), sign * far)
    return None


def nearby_annihilator(shift: Shift, f: Frac) -> list[Frac] | None:
    vectors = [{0: f}]
    for image in nearby(shift, f):
        vectors.append({0: image})
        for relation in left_kernel(shift.ring, vectors, shift.generators):
            return [c / relation[-1] for c in relation]
    return None


def _image(shift: Shift, p: Poly) -> Poly | None:
    """The irreducible q with p | sigma(q), if it is small: the least relation among the images of monomials on p."""
    main = min((i for i in shift.generators if polynomials.degree(p, i) > 0), key=lambda i: p.degrees()[i])
    line, modulus, ones = shift.line, Frac(p).swapped(main), [1] * len(shift.generators)
    if any(not f.den % p for f in shift.images):
        return None
    values = [line.divide_modulo(Frac(f.num).swapped(main), Frac(f.den).swapped(main), modulus) for f in shift.images]
    for degree in range(1, _LARGEST_DEGREE + 1):
        monomials = forms.monomials_within(ones, range(degree + 1))
        if len(monomials) > _LARGEST_DEGREE:
            break
        powers = (polynomials.product(map(pow, values, e), shift.one) for e in monomials)
        vectors = [[line.remainder(f, modulus).swapped(main)] for f in powers]
        for relation in left_kernel(shift.ring, vectors, shift.generators):
            q = combination(shift.ring, relation, (forms.monomial(shift.ring, e) for e in monomials))
            return primitive_part(q.shift((-1,)).num, shift.generators)
    return None


def _forward_poles(shift: Shift, poles: list[Factor]) -> Poly:
    """
    A guess from the images of the poles of f.

    A pole q of g gives sigma(g) the factors of sigma(q) as poles, and each is one of f or of g. So q is an image of
    a pole of f, after some steps; and a candidate is dropped if one of those factors is neither. Likewise q itself
    is a pole of f, or its image is one of g.
    """
    orders: dict[Frac, int] = {}
    image = cache(lambda p: _image(shift, p.num))
    for p, order in poles:
        for _ in range(WINDOW):
            if (q := image(Frac(p))) is None or orders.get(Frac(q), 0) >= order or len(str(q)) > _LONGEST_GUESS:
                break
            orders[Frac(q)], p = order, q
    own = {Frac(p) for p, _ in poles}
    sources = {q: {Frac(p) for p, _ in shift.factors(shift(q).num)} - own for q in orders}
    for q in orders.keys() - own:
        if (following := image(q)) is not None:
            sources[q].add(Frac(following))
    while dropped := [q for q in orders if not sources[q] <= orders.keys()]:
        orders = {q: order for q, order in orders.items() if q not in dropped}
    return multiply(shift, ((q.num, order) for q, order in orders.items()))


def _denominators(shift: Shift, singular: Poly, hints: Sequence[Poly], multiplicity: int) -> Iterator[Poly]:
    """Guesses: the poles of f that a shift leads to another, their images, and the factors of the images of t."""
    own, poles = primitive_part(singular, shift.generators), shift.factors(singular)
    den = hinted = multiply(shift, ((p, 1) for p in hints))
    for p, order in poles:
        run = [p, *(image.num for image in nearby(shift, Frac(p)))]
        last = max(i for i, q in enumerate(run) if polynomials.involves(q.gcd(own), shift.generators))
        for q in run[:last]:
            den = polynomials.lcm(den, primitive_part(q, shift.generators) ** order)
    yield den
    den = polynomials.lcm(den, _forward_poles(shift, poles))
    yield den
    parts = (p for image in shift.images for p in (image.num, image.den))
    suspects = multiply(shift, ((p.num, 1) for p in dict.fromkeys(Frac(p) for q in parts for p, _ in shift.factors(q))))
    den = polynomials.lcm(den, own * hinted)
    for power in range(multiplicity + 1):
        yield den * suspects**power


def search(shift: Shift, twist: Frac, f: Frac, hints: Sequence[Poly], multiplicity: int, extra: int) -> Frac | None:
    """A solution of twist sigma(g) - g = f, if a guess leads to one."""
    # A pole of the twist, like one of f, can take the place of a pole of g; and a zero can hide one.
    singular = polynomials.lcm(f.den, twist.num * twist.den)
    tried = set()
    for den in map(Frac, _denominators(shift, singular, hints, multiplicity)):
        degree = forms.degree(den, shift.weights) + max(forms.degree(f, shift.weights), 0) + extra
        if den not in tried and (g := over_any(shift, twist, f, den.num, degree)) is not None:
            return g
        tried.add(den)
    return None

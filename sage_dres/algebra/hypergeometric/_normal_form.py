"""
Whether a product of factors is a rational function.

The product is rewritten in atoms by the recurrence, the multiplication formula and, away from the integers, the
reflection formula of the gamma function. It is rational if no atom is left. Atoms that are left prove nothing by
themselves: see ``_independence``.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import gcd, lcm
from typing import Any

from sage.rings.integer import Integer
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ...arith import Domain, Frac, rational, to_flint, to_sage
from ...limits import _check_size
from ._factors import Factor, elementary, split_linear
from ._folding import multiply, power, run

Gammas = list[tuple[Frac, int]]

# Past this, an integer is not factored and a relation among gamma values is not used.
_LARGEST_PRIME = 1000


def _prime_powers(number: Any) -> list[tuple[int, int]]:
    return [(int(p), int(e)) for p, e in Integer(int(number)).factor(limit=_LARGEST_PRIME)]


def _direction(argument: Frac) -> tuple[Frac, Any]:
    """The d and the rational s with argument = s d + a rational number, where d is the same for all multiples."""
    moving = argument - argument.rational_part()
    lead = to_sage(moving.num.leading_coefficient())
    scale = rational(1) * to_flint(next(c for c in lead.list() if c))
    return moving * (1 / scale), scale


def _by_shifts(gammas: Iterable[tuple[Frac, int]]) -> dict[Frac, Counter]:
    """For each argument modulo the integers, the exponents at its offsets."""
    classes: dict[Frac, Counter] = defaultdict(Counter)
    for argument, exponent in gammas:
        offset = int(argument.rational_part().floor())
        classes[argument + -offset][offset] += exponent
    return classes


class GammaNormalForm:
    """A product of factors as ``coefficient()`` times a power of sqrt(pi), ``radicals`` and ``others``."""

    def __init__(self, domain: Domain, factors: Iterable[Factor]) -> None:
        self._domain, self._own = domain, len(domain.tower.own)
        self._one = Frac.constant(domain.ring, 1)
        self._exponents: dict[Frac, Frac] = defaultdict(lambda: self._one * 0)
        self._runs: list[tuple[Frac, int, Sequence[Frac], int]] = []
        self._powers: list[tuple[Frac, int]] = []
        self.root_pi = 0
        self.radicals: dict[int, Any] = {}  # integers, with exponents between 0 and 1
        self.others: list[Hashable] = []
        moving: Gammas = []
        fixed: Gammas = []
        products: dict[tuple[Frac, ...], Gammas] = defaultdict(list)
        for kind, (x, *rest), exponent in elementary(factors, self._own):
            if kind == "power":
                self._exponents[x] += rest[0] * exponent
            elif kind == "product":
                products[tuple(rest)].append((x, exponent))
            else:
                (moving if x.involves(range(self._own)) else fixed).append((x, exponent))
        for polynomial, lengths in products.items():
            self._cancel_shifts(lengths, polynomial)
        self._cancel_shifts(self._reflected(self._split(self._without_shifts(moving)), fixed))
        self._cancel_shifts(self._split([g for g in fixed if g[0].as_rational() is None]))
        self._reduce_numbers([g for g in fixed if g[0].as_rational() is not None])
        self._reduce_powers()

    def _multiplication(self, argument: Frac, parts: int, exponent: int) -> Gammas:
        """Gauss's formula: record the elementary factors of gamma(argument)^exponent, and return the gammas."""
        _check_size(parts, "the number of factors in the multiplication formula")
        if parts > 1:
            self.root_pi += (1 - parts) * exponent
            self._exponents[self._one * 2] += rational((1 - parts) * exponent, 2)
            self._exponents[self._one * parts] += (argument - rational(1, 2)) * exponent
        return [((argument + j) * rational(1, parts), exponent) for j in range(parts)]

    def _split(self, gammas: Gammas) -> Iterator[tuple[Frac, int]]:
        """Bring the gammas of each direction to one slope, up to its sign."""
        directions = defaultdict(list)
        for argument, exponent in gammas:
            direction, scale = _direction(argument)
            directions[direction].append((argument, exponent, abs(scale)))
        for members in directions.values():
            unit = rational(gcd(*(int(s.p) for *_, s in members)), lcm(*(int(s.q) for *_, s in members)))
            for argument, exponent, scale in members:
                yield from self._multiplication(argument, int((scale / unit).p), exponent)

    def _reflected(self, gammas: Iterable[tuple[Frac, int]], fixed: Gammas) -> Iterator[tuple[Frac, int]]:
        """gamma(m + c) gamma(1 - m - c) = (-1)^m gamma(c) gamma(1 - c), for an integer m and any other c."""
        for argument, exponent in gammas:
            slopes, constant = split_linear(argument, self._own)
            if next(filter(None, slopes)) < 0 and constant.as_integer() is None:
                constant -= int(constant.rational_part().floor())
                self._exponents[-self._one] += (argument - constant) * exponent
                fixed += [(constant, exponent), (-constant + 1, exponent)]
                yield -argument + 1, -exponent
            else:
                yield argument, exponent

    def _without_shifts(self, gammas: Gammas) -> Gammas:
        """Cancel the gammas that need only their recurrence, which is the usual case, and return the others."""
        left: Gammas = []
        for start, exponents in _by_shifts(gammas).items():
            if sum(exponents.values()):
                left += [(start + offset, exponent) for offset, exponent in exponents.items() if exponent]
            else:
                self._add_runs(start, exponents, ())
        return left

    def _cancel_shifts(self, gammas: Iterable[tuple[Frac, int]], polynomial: tuple[Frac, ...] = ()) -> None:
        for start, exponents in _by_shifts(gammas).items():
            if polynomial and not start:  # the empty product is 1
                exponents[0] -= sum(exponents.values())
            if sum(exponents.values()):
                self.others.append((start, polynomial))
            self._add_runs(start, exponents, polynomial)

    def _add_runs(self, start: Frac, exponents: Counter, polynomial: tuple[Frac, ...]) -> None:
        carried = 0
        for low, high in pairwise(sorted(exponents)):
            if carried := carried - exponents[low]:
                self._runs.append((start + low, high - low, polynomial, carried))

    def _reduce_numbers(self, gammas: Gammas) -> None:
        """Write gammas of rational numbers over Kubert's basis for the multiplication formulas."""
        values: Counter = Counter()
        for argument, exponent in gammas:
            length = int(argument.as_rational().ceil()) - 1
            self._runs.append((argument - length, length, (), exponent))
            values[argument.as_rational() - length] += exponent
        while reducible := [(x.q, x, p) for x, exponent in values.items() if exponent and (p := _reducing_prime(x))]:
            _, x, p = max(reducible)
            multiple, exponent = x * p - ((x * p).ceil() - 1), values[x]
            values[multiple] += exponent
            for part, _ in self._multiplication(self._one * multiple, p, -exponent):
                values[part.as_rational()] -= exponent
        self.others += [x for x, exponent in values.items() if exponent and x != 1]

    def _reduce_powers(self) -> None:
        bases = [self._one] * self._own
        constants: dict[Frac, Frac] = defaultdict(lambda: self._one * 0)
        for base, exponent in self._exponents.items():
            slopes, constant = split_linear(exponent, self._own)
            bases = [known * power(base, step) for known, step in zip(bases, slopes, strict=True)]
            if (value := base.as_rational()) is None or constant.as_integer() is not None:
                constants[base] += constant
            else:
                for p, e in _prime_powers(abs(value.p)) + [(p, -e) for p, e in _prime_powers(value.q)]:
                    constants[self._one * p] += constant * e
                constants[-self._one] += constant * int(value < 0)
        self.others += [(i, base) for i, base in enumerate(bases) if base != 1]
        for base, exponent in constants.items():
            whole = int(exponent.rational_part().floor())
            self._powers.append((base, whole))
            fraction, integer = (exponent - whole).as_rational(), base.as_integer()
            if fraction and integer is not None and integer > 0:
                self.radicals[integer] = fraction
            elif exponent != whole:
                self.others.append((base, exponent))
        if self.radicals and not self.others and (root := _radical_in(self._domain, self.radicals)) is not None:
            self._powers.append((root, 1))
            self.radicals = {}

    def coefficient(self) -> Frac:
        runs = ((run(start, length, polynomial), exponent) for start, length, polynomial, exponent in self._runs)
        return multiply(self._one, [*runs, *self._powers])


def _reducing_prime(x: Any) -> int:
    """A prime p at which the first digit of the partial fraction of x is p - 1, or 0."""
    for p, e in _prime_powers(x.q):
        modulus = p**e
        if p < _LARGEST_PRIME and int(x.p) * pow(int(x.q) // modulus, -1, modulus) % modulus * p // modulus == p - 1:
            return p
    return 0


def _radical_in(domain: Domain, radicals: dict[int, Any]) -> Frac | None:
    """The product of the radicals, if the ground field is known to hold it."""
    field, order = domain.ground.field, lcm(*(int(e.q) for e in radicals.values()))
    if field is QQ or order > field.degree() or not QQbar.has_coerce_map_from(domain.tower.constants):
        return None
    radicand = Integer(1)
    for base, exponent in radicals.items():
        radicand *= Integer(base) ** int((exponent * order).p)
    for root, _ in (field["z"].gen() ** order - radicand).roots():
        if QQbar(domain.ground.outward(root)) == QQbar(radicand).nth_root(order):
            return Frac.constant(domain.ring, root)
    return None


def growth(domain: Domain, factors: Iterable[Factor]) -> tuple[int, ...]:
    """The sum of the slopes of the gammas: the same for similar terms, and cheap."""
    own = len(domain.tower.own)
    total = [0] * own
    for kind, arguments, exponent in elementary(factors, own):
        if kind == "gamma":
            total = [t + exponent * s for t, s in zip(total, split_linear(arguments[0], own).slopes, strict=True)]
    return tuple(total)


def _is_balanced(factors: Iterable[Factor], own: int) -> bool:
    """Whether the slopes of the gammas cancel in each direction, as they do in a rational function."""
    totals: dict[tuple[int, ...], int] = defaultdict(int)
    for kind, arguments, exponent in elementary(factors, own):
        if kind == "gamma" and any(slopes := split_linear(arguments[0], own).slopes):
            scale = gcd(*slopes) * (1 if next(filter(None, slopes)) > 0 else -1)
            totals[tuple(s // scale for s in slopes)] += scale * exponent
    return not any(totals.values())


def _has_ratio_one(domain: Domain, factors: Iterable[Factor]) -> bool:
    """Whether the ratio of a balanced product may tend to 1 in each variable, as that of a rational function does."""
    own = len(domain.tower.own)
    limits = [rational(1)] * own
    for kind, arguments, exponent in elementary(factors, own):
        slopes = split_linear(arguments[kind == "power"], own).slopes
        base = arguments[0].as_rational() if kind == "power" else None
        if any(slopes) and ((kind != "gamma" and not base) or max(map(abs, slopes)) * abs(exponent) > _LARGEST_PRIME):
            return True
        limits = [x * rational(base or s) ** (s * exponent) if s else x for x, s in zip(limits, slopes, strict=True)]
    return all(x == 1 for x in limits)


def rational_value(domain: Domain, factors: Sequence[Factor]) -> Frac | None:
    """The rational function that a product is, or ``None`` if it does not reduce to one."""
    if not factors:
        return Frac.constant(domain.ring, 1)
    if not _is_balanced(factors, len(domain.tower.own)) or not _has_ratio_one(domain, factors):
        return None
    atoms = GammaNormalForm(domain, factors)
    return None if atoms.root_pi or atoms.radicals or atoms.others else atoms.coefficient()

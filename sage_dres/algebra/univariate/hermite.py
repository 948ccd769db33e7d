"""Arreche and Sitaula's own route (Algorithms 1 to 6): gcds only, apart from the shift set."""

from collections.abc import Callable, Sequence
from itertools import count, islice
from math import factorial, isqrt

from ...arith import Frac, Line, LinePoly, ShiftSum, add_all, gather, polynomials
from ._partial_fractions import PartialFractions

ShiftSet = Callable[[Line, LinePoly], list[int]]


def hermite_reduction(line: Line, f: Frac) -> tuple[Frac, Frac]:
    """Write a proper f as g' + h, where h has a squarefree denominator."""
    a, b = line.split(f)
    repeated = line.gcd(b, line.derivative(b))
    squarefree = b / repeated
    g = line.fraction(line.zero)
    while line.degree(repeated) > 0:
        lower = line.gcd(repeated, line.derivative(repeated))
        distinct = repeated / lower
        weight = -squarefree * line.derivative(repeated) / repeated
        numerator = line.divide_modulo(a, weight, distinct)
        a = (a - numerator * weight) / distinct - line.derivative(numerator) * (squarefree / distinct)
        g += line.quotient(numerator, repeated)
        repeated = lower
    return g, line.quotient(a, squarefree)


def hermite_list(line: Line, f: Frac) -> list[Frac]:
    """Algorithm 1, on the proper part of f."""
    parts = PartialFractions(line, f)
    g = line.quotient(parts.numerator, parts.denominator)
    result: list[Frac] = []
    while g:
        g, h = hermite_reduction(line, g)
        result.append(h * ((-1) ** len(result) * factorial(len(result))))
    return result


def resultant_shift_set(line: Line, b: LinePoly) -> list[int]:
    """Algorithm 2: the positive l with T(l^2) = 0, where z T(z^2) is the squarefree part of Res(b(x), b(x + z))."""
    if line.degree(b) < 2:
        return []
    squarefree = line.fraction(b / line.gcd(b, line.derivative(b))).num
    resultant = polynomials.shift_resultant(squarefree)
    odd = resultant / resultant.gcd(resultant.derivative(0))
    halved = line.ring.from_dict({(e[0] // 2, *e[1:]): c for e, c in odd.terms()})
    return sorted(isqrt(n) for n in polynomials.integer_roots(halved) if n > 0 and isqrt(n) ** 2 == n)


def _layers(line: Line, fs: Sequence[Frac], shift_set: ShiftSet) -> list[dict[int, Frac]]:
    """For functions with simple poles: their parts l steps right of the leftmost poles, each moved onto those."""
    pairs = [line.split(f) for f in fs]
    b = polynomials.fold_balanced(line.lcm, (den for _, den in pairs), line.one)
    shifts = shift_set(line, b)
    shared = polynomials.fold_balanced(line.lcm, (line.gcd(b, line.shift(b, -l)) for l in shifts), line.one)
    leftmost = b / shared
    shifted = {l: line.shift(leftmost, -l) for l in (0, *shifts)}
    return [
        {
            l: line.quotient(line.divide_modulo(num, den / factor, factor), factor).shift((l,))
            for l, candidates in shifted.items()
            if line.degree(factor := line.gcd(candidates, den)) > 0
        }
        for num, den in pairs
    ]


def simple_reduction(line: Line, fs: Sequence[Frac], shift_set: ShiftSet) -> list[Frac]:
    """Algorithm 5, which for one function is Algorithm 3."""
    return [add_all(line.ring, layers.values()) for layers in _layers(line, fs, shift_set)]


def _first_residues(line: Line, fs: Sequence[Frac]) -> tuple[LinePoly, list[LinePoly]]:
    pairs = [line.split(f) for f in fs]
    b = polynomials.fold_balanced(line.lcm, (den for _, den in pairs), line.one)
    divide = line.divider(line.derivative(b), b)
    return b, [divide(num * (b / den)) for num, den in pairs]


def discrete_residues(line: Line, f: Frac, shift_set: ShiftSet) -> list[tuple[LinePoly, LinePoly]]:
    """Algorithm 4."""
    results = (_first_residues(line, simple_reduction(line, [h], shift_set)) for h in hermite_list(line, f))
    return [(b, residues[0]) for b, residues in results]


def _reduced_lists(line: Line, fs: Sequence[Frac], shift_set: ShiftSet) -> list[list[Frac]]:
    """The Hermite lists, padded to one length and reduced together."""
    lists = [hermite_list(line, f) for f in fs]
    order = max(map(len, lists), default=0)
    padded = [h for hs in lists for h in hs + [line.fraction(line.zero)] * (order - len(hs))]
    reduced = iter(simple_reduction(line, padded, shift_set))
    return [list(islice(reduced, order)) for _ in fs]


def compatible_residues(line: Line, fs: Sequence[Frac], shift_set: ShiftSet) -> tuple[LinePoly, list[list[LinePoly]]]:
    """Algorithm 6."""
    lists = _reduced_lists(line, fs, shift_set)
    b, residues = _first_residues(line, [h for hs in lists for h in hs])
    remaining = iter(residues)
    return b, [list(islice(remaining, len(hs))) for hs in lists]


def raised(h: Frac, k: int) -> Frac:
    """Turn each c/(x - a) into c/(x - a)^(k + 1)."""
    for j in range(1, k + 1):
        h = h.derivative() / -j
    return h


def reduced_forms(line: Line, fs: Sequence[Frac], shift_set: ShiftSet) -> list[Frac]:
    """Algorithm 5 for poles of any order."""
    return [add_all(line.ring, map(raised, hs, count())) for hs in _reduced_lists(line, fs, shift_set)]


def decompose(line: Line, f: Frac, shift_set: ShiftSet) -> tuple[ShiftSum, Frac]:
    """Write a proper f as Delta(g) + r, by undoing the Hermite list on each layer of poles."""
    pieces: dict[tuple[int, ...], Frac] = {}
    for k, layers in enumerate(_layers(line, hermite_list(line, f), shift_set)):
        for l, piece in layers.items():
            pieces[-l,] = raised(piece, k) + pieces.get((-l,), 0)
    remainder, (blocks,) = gather(line.ring, pieces, 1)
    return blocks, remainder

"""
Poles on a cycle, which cannot be pushed off it: they are solved for instead, from the highest order down.

Write a leading term as b(a) a^k/(x - a)^k. The operator takes b to w b(x^p), where w = p^(twist - k). So w b(x^p) - b
can be inverted on the cycle, unless k is the twist. Then the mean of b over the cycle obstructs, and functions that
are constant on it give differences without a pole there (Arreche and Zhang, Lemma 3.4).
"""

from itertools import count
from math import factorial

from ...arith import Frac, Line, LinePoly, rational, torsion_order
from ..univariate import from_monomials, hermite, residues
from ._operator import Mahler, inflate_polynomial
from ._trees import Cycle


def _pure_poles(line: Line, b: LinePoly, points: LinePoly, order: int) -> Frac:
    """The sum of b(a) a^order/(x - a)^order over the points a."""
    f = line.quotient(line.remainder(b * line.x**order * line.derivative(points), points), points)
    return hermite.raised(f, order - 1)


def _around(line: Line, p: int, cycle: Cycle, b: LinePoly) -> list[LinePoly]:
    """b, b(x^p), ... for one turn."""
    length = next(e for e in count(1) if pow(p, e, cycle.order) == 1 % cycle.order)
    values = [b]
    for _ in range(length - 1):
        values.append(line.remainder(inflate_polynomial(line, values[-1], p % cycle.order), cycle.points))
    return values


def solve_on_cycle(line: Line, sigma: Mahler, cycle: Cycle, f: Frac) -> tuple[Frac, Frac]:
    """The g and the obstruction r, both with poles on the cycle only, for which f - Delta(g) - r has none there."""
    points, (_, den), order = cycle.points, line.split(f), 0
    while line.degree(common := line.gcd(den, points)) > 0:
        den, order = den / common, order + 1
    g = obstruction = f * 0
    for k in range(order, 0, -1):
        num, den = line.split(f * line.fraction(points) ** k)
        b = line.divide_modulo(num, den * (line.x * line.derivative(points)) ** k, points)
        values, w = _around(line, sigma.p, cycle, b), rational(sigma.p) ** (sigma.twist - k)
        if w == 1:
            weights = [rational(j, len(values)) for j in range(len(values))]
            obstruction = _pure_poles(line, sum(values, line.zero) / len(values), points, k)
            f -= obstruction
        else:
            weights = [w**j / (w ** len(values) - 1) for j in range(len(values))]
        part = _pure_poles(line, sum((b * c for b, c in zip(values, weights, strict=True)), line.zero), points, k)
        f, g = f - (sigma(part) - part), g + part
    return g, obstruction


def residual_average(line: Line, sigma: Mahler, cycle: Cycle, frontier: LinePoly, f: Frac) -> Frac:
    """
    For f with its poles on the frontier: the g with poles on the cycle whose difference has none there and, once that
    is pushed to the frontier, has the same mean of b as f over each tree, in the order of the twist.
    """
    k, layers = sigma.twist, residues.hermite_list(line, f)
    if len(layers) < k:
        return f * 0
    sums = _sums_over_branches(line, cycle, frontier, layers[k - 1], k)
    values = _around(line, sigma.p, cycle, sums)
    mean = sum(values, line.zero) * rational(line.degree(cycle.points), len(values) * line.degree(frontier))
    g = _pure_poles(line, mean, cycle.points, 1)
    for _ in range(k - 1):  # x d/dx raises the order and the twist together
        g = g.derivative() * line.fraction(line.x)
    return g * rational((-1) ** (k - 1), factorial(k - 1))


def _sums_over_branches(line: Line, cycle: Cycle, frontier: LinePoly, layer: Frac, k: int) -> LinePoly:
    """
    For the sum of b(a) a^k/(x - a): at each point of the cycle, the sum of the b(a) for which it is the component of a
    of order coprime to p. That is a Fourier transform of power sums, which are the coefficients at infinity.
    """
    n, (num, den) = torsion_order(line.fraction(frontier).num) or 1, line.split(layer)
    series = line.divide(num * line.x**n, den)[0]
    projection = (n // cycle.order) * pow(n // cycle.order, -1, cycle.order)
    terms = (
        (-j % cycle.order, line.fraction(line.coefficient(series, n - 1 - (j * projection - k) % n)))
        for j in range(cycle.order)
    )
    return line.remainder(line.polynomial(from_monomials(line, terms)), cycle.points) / cycle.order

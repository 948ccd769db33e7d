"""Differential and multiplicative relations modulo shifts (Arreche and Sitaula, sections 7.2 and 8)."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise

from ...arith import Dilation, Frac, Line, LinePoly, Vector, combine, constant_relations, integer_kernel, polynomials
from ...limits import _check_size
from ._orbits import Member, group
from ._partial_fractions import PartialFractions
from .decomposition import fixed_monomials
from .residues import residue_table


def residue_symbols(line: Line, fs: Sequence[Frac]) -> list[list[Frac]]:
    """
    A matrix over K[D], with D written as x. The differential telescopers are the first entries of its left kernel.

    The pole c/(x - a)^k goes to c (-D)^(k-1)/(k-1)!, so that differentiation becomes multiplication by D. Under a
    dilation D is x d/dx, which takes u_k = a^k/(x - a)^k to -k (u_k + u_(k+1)), and a further row for each fixed
    monomial x^e says that D - e annihilates it.
    """
    factors, table = residue_table(line, fs)
    dilates, zero = isinstance(line.sigma, Dilation), line.fraction(line.zero)
    rows = []
    for orders in table:
        entries = [[line.zero] * line.degree(p) for p in factors]
        weight = line.one
        for k, residues in enumerate(orders, 1):
            for p, residue, symbols in zip(factors, residues, entries, strict=True):
                c = line.divide_modulo(residue, line.x**k, p) if dilates else residue
                symbols[:] = [symbol + weight * line.coefficient(c, i) for i, symbol in enumerate(symbols)]
            weight = -weight * (line.x / k + int(dilates))
        rows.append([line.fraction(symbol) for symbols in entries for symbol in symbols])
    fixed = [fixed_monomials(PartialFractions(line, f)) if dilates else {} for f in fs]
    exponents, width = sorted({e for monomials in fixed for e in monomials}), sum(map(line.degree, factors))
    rows = [row + [monomials.get(e, zero) for e in exponents] for row, monomials in zip(rows, fixed, strict=True)]
    return rows + [[zero] * width + [line.fraction(line.x - e) * int(e == j) for j in exponents] for e in exponents]


def multiplicative_relations(line: Line, rs: Sequence[Frac]) -> list[Vector]:
    """
    Generators of the e for which prod(rs[i]^e[i]) is sigma(p)/p: all orbits and all constants must cancel.

    Under x -> q x the constant q is sigma(x)/x, so it joins the functions with an exponent that is then forgotten.
    """
    count, rows, constants = len(rs), [], []
    if isinstance(line.sigma, Dilation):
        rs = [*rs, line.sigma.q]
    for r in rs:
        lead, factors = line.divisor(r)
        row = {("orbit", name): sum(m.multiplicity for m in orbit) for name, orbit in group(line, factors).items()}
        rows.append(row | {("parameter", str(p)): e for p, e in lead.factors()})
        constants.append(lead.num.leading_coefficient())
    shapes = integer_kernel(rows)
    relevant = [i for i in range(len(rs)) if any(e[i] for e in shapes)]
    numbers = constant_relations(polynomials.ground_field(line.ring), [constants[i] for i in relevant])
    # Intersect the two lattices.
    both = [{i: e[i] for i in relevant} for e in shapes] + [dict(zip(relevant, e, strict=True)) for e in numbers]
    return [combine(v, shapes, count) for v in integer_kernel(both)]


def relation_witness(line: Line, rs: Sequence[Frac], exponents: Sequence[int]) -> Frac | None:
    """The quotient p of monic polynomials with prod(rs[i]^e[i]) = sigma(p)/p, or ``None`` if there is none."""
    constant = line.fraction(line.one)
    orders: dict[Hashable, Counter] = defaultdict(Counter)
    examples: dict[Hashable, Member] = {}
    for r, e in zip(rs, exponents, strict=True):
        if e:
            lead, factors = line.divisor(r)
            constant *= lead**e
            for name, orbit in group(line, factors).items():
                examples[name] = orbit[0]
                orders[name].update({m.position: e * m.multiplicity for m in orbit})
    # The monic factors of p contribute powers of q too, so x makes up for any such power.
    exponent = line.sigma.logarithm(constant) if isinstance(line.sigma, Dilation) else 0 if constant == 1 else None
    if exponent is None or any(sum(order.values()) for order in orders.values()):
        return None
    above: list[LinePoly] = []
    below: list[LinePoly] = []
    for name, order in orders.items():
        factor, _, origin = examples[name]
        power = 0
        for start, stop in pairwise(sorted(order)):
            power -= order[start]
            if power:
                line.sigma.check_run(stop - start, "the length of a falling factorial to expand")
                side = above if power > 0 else below
                side += [line.move(factor, i - origin) ** abs(power) for i in range(start, stop)]
    witness = line.quotient(line.product(above), line.product(below))
    if isinstance(line.sigma, Dilation):
        exponent -= sum(map(line.degree, above)) - sum(map(line.degree, below))
        _check_size(abs(exponent), "the power of the variable in the witness", cheap=True)
        witness *= line.fraction(line.x) ** exponent
    return witness

"""The shift ratio of a product of factors, and its split into a shift-reduced kernel and a rational shell."""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from ...arith import Dilation, Domain, Frac, Line, LinePoly, check_expansion, unit_vector
from ...limits import _check_size
from ..univariate import Member, group
from ._factors import Factor, Term, elementary, slope
from ._folding import multiply, power, run_factors
from ._formulas import shown_factor

Powers = list[tuple[Frac, int]]


def _advance(argument: Frac, index: int, steps: int) -> int | None:
    derivative = slope(argument, index)
    return None if derivative is None else (derivative * steps).as_integer()


def is_hypergeometric(factor: Factor, index: int, steps: int = 1) -> bool:
    """Whether shifting a variable by ``steps`` multiplies the factor by a rational function, as it is written."""
    fixed = not any(x.involves([index]) for x in factor.fixed_arguments())
    return fixed and all(_advance(x, index, steps) is not None for x in factor.linear_arguments())


def shift_ratio(domain: Domain, factors: Sequence[Factor], name: str, steps: int = 1) -> Powers:
    """The quotient of the shifted product by the product, as powers of small fractions."""
    index = domain.names.index(name)
    for factor in factors:
        if not is_hypergeometric(factor, index, steps):
            raise ValueError(f"{shown_factor(domain, factor)} is not hypergeometric in {name}")
    powers = []
    for factor in elementary(factors, len(domain.tower.own)):
        (argument,) = factor.linear_arguments()
        length = _advance(argument, index, steps) or 0
        if factor.kind == "power":
            powers.append((factor.arguments[0], length * factor.exponent))
        else:
            _check_size(abs(length * factor.exponent), "the degree of a shift ratio")
            powers += [(f, e * factor.exponent) for f, e in run_factors(argument, length, factor.fixed_arguments())]
    return powers


def term_ratio(domain: Domain, term: Term, name: str) -> Frac:
    index = domain.names.index(name)
    rational = term.coefficient.shift(unit_vector(index, index + 1)) / term.coefficient
    return rational * multiply(Frac.constant(domain.ring, 1), shift_ratio(domain, term.factors, name))


class Arrangement:
    """The variables of a domain with ``first`` in front, as the algorithms want them."""

    def __init__(self, domain: Domain, first: Sequence[str]) -> None:
        self.domain = Domain(domain.tower, first, domain.ground)
        self.line, self.one = self.domain.line, Frac.constant(domain.ring, 1)
        self.source = domain
        gens = domain.ring.gens()
        self._inward = [gens[i] for i in self.domain.indices(domain.names)]
        self._outward = [gens[i] for i in domain.indices(self.domain.names)]

    def inward(self, f: Frac) -> Frac:
        return f if self.domain.names == self.source.names else f.compose(self._inward)

    def outward(self, f: Frac) -> Frac:
        return f if self.domain.names == self.source.names else f.compose(self._outward)

    def ratio(self, factors: Sequence[Factor], index: int = 0, steps: int = 1) -> Powers:
        return [(self.inward(f), e) for f, e in shift_ratio(self.source, factors, self.domain.names[index], steps)]


def factor_powers(line: Line, powers: Iterable[tuple[Frac, int]]) -> tuple[Frac, dict[Hashable, list[Member]]]:
    """A constant, and the monic irreducible factors by orbit, with multiplicities of either sign."""
    constant = Frac.constant(line.ring, 1)
    factors: dict[Hashable, tuple[LinePoly, int]] = {}
    for f, exponent in powers:
        lead, own = line.divisor(f)
        constant *= power(lead, exponent)
        for q, multiplicity in own:
            known = factors.get(line.key(q), (q, 0))[1]
            factors[line.key(q)] = q, known + multiplicity * exponent
    return constant, group(line, (pair for pair in factors.values() if pair[1]))


def is_rational_ratio(line: Line, powers: Powers) -> bool:
    """Whether this is r(x + 1)/r(x) for a rational r."""
    constant, orbits = factor_powers(line, powers)
    return constant == 1 and not any(sum(m.multiplicity for m in orbit) for orbit in orbits.values())


class Kernel(NamedTuple):
    """
    A ratio as (u/v) sigma(shell)/shell, where no orbit meets both u and v; ``members`` are their factors.

    Under x -> q x, for q no root of unity, u(0)/v(0) is no power of q other than 1.
    """

    u: LinePoly
    v: LinePoly
    shell: Frac
    members: dict[Hashable, list[Member]]

    def is_trivial(self) -> bool:
        return bool(self.u == self.v)


def kernel_of(line: Line, powers: Powers) -> Kernel:
    constant, orbits = factor_powers(line, powers)
    shell: Powers = []
    members = {}
    for name, orbit in orbits.items():
        unmatched: list[Member] = []
        for p, multiplicity, position in orbit:  # positions fall, and neighbours of opposite signs cancel
            while multiplicity and unmatched and unmatched[-1].multiplicity * multiplicity < 0:
                above = unmatched.pop()
                count = min(above.multiplicity, -multiplicity, key=abs)
                line.sigma.check_run((above.position - position) * abs(count), "the degree of the rational part")
                shell += [(line.fraction(line.shift(p, j)), count) for j in range(above.position - position)]
                if isinstance(line.sigma, Dilation):  # the shifts of p are not monic
                    constant /= line.sigma.q ** (line.degree(p) * (above.position - position) * count)
                multiplicity += count
                if above.multiplicity != count:
                    unmatched.append(above._replace(multiplicity=above.multiplicity - count))
            if multiplicity:
                unmatched.append(Member(p, multiplicity, position))
        if unmatched:
            members[name] = unmatched
    left = [member for orbit in members.values() for member in orbit]
    check_expansion([(Frac(line.fraction(p).num), m) for p, m, _ in left], "a shift ratio")
    u = line.product((p**m for p, m, _ in left if m > 0)) * line.polynomial(constant)
    v = line.product(p**-m for p, m, _ in left if m < 0)
    if isinstance(line.sigma, Dilation) and line.coefficient(v, 0):
        exponent = line.sigma.logarithm(line.quotient(line.coefficient(u, 0), line.coefficient(v, 0))) or 0
        u = u / line.polynomial(line.sigma.q**exponent)
        shell.append((line.fraction(line.x), exponent))
    return Kernel(u, v, multiply(Frac.constant(line.ring, 1), shell), members)


def lowered(line: Line, kernel: Kernel, second_ratio: Powers) -> Kernel:
    """
    The kernel of H sigma^-1(v)/den, where H has the given one, and den is the denominator of its second ratio.

    Over the new v, H has the numerator ``den`` and H/den the numerator 1, so reductions start from small polynomials.
    """
    members = [member for orbit in kernel.members.values() for member in orbit]
    den = [
        (line.fraction(p), m) for orbit in factor_powers(line, second_ratio)[1].values() for p, m, _ in orbit if m < 0
    ]
    extra = [(line.fraction(line.shift(p, -1)), -m) for p, m, _ in members if m < 0] + den
    powers = [(line.fraction(line.leading_coefficient(kernel.u)), 1), *((line.fraction(p), m) for p, m, _ in members)]
    result = kernel_of(line, powers + [(line.sigma(p), m) for p, m in extra] + [(p, -m) for p, m in extra])
    return result._replace(shell=kernel.shell * result.shell / multiply(Frac.constant(line.ring, 1), extra))

"""
Hypergeometric factors as monomials in algebraically independent generators.

The variables that are shifted are called axes, and come first. A factor belongs to the first axis that it involves. It
is written as a monomial in the basis of that axis, times a power of a root of unity, a rational function, and factors
of later axes.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property, reduce

from sage.rings.rational_field import QQ

from ...algebra import Element, Monomial, MonomialRing, scaled
from ...algebra.hypergeometric import Arrangement, Factor, Kernel, Term, elementary, fold, kernel_of, rational_value
from ...arith import Domain, Frac, Vector, check_expansion, combine, constant_relations, integer_kernel, polynomials

Factors = tuple[Factor, ...]
NewTerm = Callable[[list[Frac], int], Element]  # from the ratios on all axes, and the order
_FARTHEST_POINT = 64


class Outside(Exception):
    """A formula is not in the class of summands that was tried."""


def _raised(factors: Factors, exponent: int) -> Factors:
    return tuple(factor.raised(exponent) for factor in factors) if exponent else ()


class _Axis:
    """A ``basis`` for the factors of one variable: no product of its members is a rational function times a sign^k."""

    def __init__(self, domain: Domain, index: int, order: int) -> None:
        self._arrangement, self._order = Arrangement(domain, [domain.names[index]]), order
        self._field = domain.ground.field
        self._signatures: dict[Factors, tuple[dict[Hashable, int], Frac]] = {}
        self.basis: list[Factors] = []

    def _kernel(self, factors: Factors) -> tuple[Kernel, Frac]:
        line = self._arrangement.line
        kernel = kernel_of(line, self._arrangement.ratio(factors))
        return kernel, line.fraction(line.leading_coefficient(kernel.u))

    def _signature(self, factors: Factors) -> tuple[dict[Hashable, int], Frac]:
        """The shift ratio of a product, as its exponents by orbit and by factor in the parameters, and its number."""
        if factors not in self._signatures:
            kernel, c = self._kernel(factors)
            row = {name: sum(member.multiplicity for member in orbit) for name, orbit in kernel.members.items()}
            row |= {("base", str(p)): e for p, e in c.factors()}
            self._signatures[factors] = row, c.num.leading_coefficient()
        return self._signatures[factors]

    def relation(self, factors: Factors) -> Vector | None:
        """Exponents for the basis and one more product that make a rational function; ``None`` if there are none."""
        rows, numbers = zip(*map(self._signature, [*self.basis, factors]), strict=True)
        if not (candidates := integer_kernel(rows)):
            return None
        powers = ([x ** (e * self._order) for x, e in zip(numbers, v, strict=True)] for v in candidates)
        relations = constant_relations(self._field, [polynomials.product(p, p[0]) for p in powers])
        return combine(relations[0], candidates, len(rows)) if relations else None

    def include(self, factors: Factors) -> None:
        """Make the basis generate a product too. Euclid's algorithm finds 2^k from 4^k and 8^k."""
        relation = list(self.relation(factors) or ())
        self.basis.append(factors)
        while relation and 1 not in map(abs, relation):
            i, j, *_ = sorted((i for i, e in enumerate(relation) if e), key=lambda i: abs(relation[i]))
            quotient, relation[j] = divmod(relation[j], relation[i])
            self.basis[i] += _raised(self.basis[j], quotient)
        if relation:
            del self.basis[max(i for i, e in enumerate(relation) if abs(e) == 1)]

    def split(self, factors: Factors) -> tuple[Frac, Frac]:
        """The root of unity z and the rational function r of a product that is z^k r(k) times a constant."""
        kernel, root = self._kernel(factors)
        return self._arrangement.outward(root), self._arrangement.outward(kernel.shell)


class Products:
    """The map between terms and monomials of a ring. The generators for the given ``factors`` are independent."""

    def __init__(self, domain: Domain, count: int, ring: MonomialRing, new: NewTerm, factors: Iterable[Factor]) -> None:
        self._domain, self._ring, self._new, self._own = domain, ring, new, len(domain.tower.own)
        self._order = 2 if domain.ground.field is QQ else int(domain.ground.field.zeta_order())
        self._axes = [_Axis(domain, i, self._order) for i in range(count)]
        self._arrangement = Arrangement(domain, domain.names[:count])
        self._generators: dict[Factors, Element] = {}
        self._images: dict[Factor, Element] = {}
        self._constants: list[Factor] = []
        self.meanings: dict[int, Factors] = {}
        for factor in dict.fromkeys(factor._replace(exponent=1) for factor in factors):
            if (axis := self._axis_of(factor)) is not None:
                self._axes[axis].include((factor,))

    @cached_property
    def _roots(self) -> list[Frac]:
        field = self._domain.ground.field
        root = self._ring.one * (-1 if field is QQ else field.zeta(self._order))
        return [root**j for j in range(self._order)]

    def _axis_of(self, factor: Factor) -> int | None:
        return next((i for i in range(len(self._axes)) if any(x.involves([i]) for x in factor.arguments)), None)

    def _generator(self, factors: Factors, order: int = 0) -> Element:
        if factors not in self._generators:
            powers = [self._arrangement.ratio(factors, i) for i in range(len(self._axes))]
            for ratio in powers:
                check_expansion(ratio, "a shift ratio")
            ratios = [polynomials.product((f**e for f, e in ratio), self._ring.one) for ratio in powers]
            t = self._generators[factors] = self._new(ratios, order)
            self.meanings[next(iter(t))[0][0]] = factors
        return self._generators[factors]

    def element(self, term: Term) -> Element:
        powers = (self._ring.power(self._image(f._replace(exponent=1)), f.exponent) for f in term.factors)
        return reduce(self._ring.multiply, powers, {(): term.coefficient} if term.coefficient else {})

    def _image(self, factor: Factor) -> Element:
        if factor not in self._images:
            axis = self._axis_of(factor)
            self._images[factor] = self._constant(factor) if axis is None else self._moving(factor, axis)
        return self._images[factor]

    def _constant(self, factor: Factor) -> Element:
        for other in self._constants:
            for sign in (1, -1):
                if (c := rational_value(self._domain, (factor, other.raised(-sign)))) is not None:
                    return scaled(self._ring.power(self._generator((other,)), sign), c)
        self._constants.append(factor)
        return self._generator((factor,))

    def _moving(self, factor: Factor, index: int) -> Element:
        axis, ring = self._axes[index], self._ring
        if (factor,) not in axis.basis and (relation := axis.relation((factor,))) and abs(relation[-1]) == 1:
            powers = [(b, -e * relation[-1]) for b, e in zip(axis.basis, relation, strict=False) if e]
            quotient = (factor, *(f for b, e in powers for f in _raised(b, -e)))
            root, shell = axis.split(quotient)
            variable = Frac(ring.ring.gen(index))
            found = self.element(self._rest((*quotient, Factor("power", (root, variable), -1)), shell, index))
            if turns := self._roots.index(root):
                unit = self._generator((Factor("power", (self._roots[1], variable)),), self._order)
                found = ring.multiply(found, ring.power(unit, turns))
            return reduce(ring.multiply, (ring.power(self._generator(b), e) for b, e in powers), found)
        if (factor,) not in axis.basis and not relation:
            axis.basis.append((factor,))
        return self._generator((factor,))

    def _rest(self, factors: Factors, shell: Frac, index: int) -> Term:
        """
        A product that is ``shell`` times a factor free of one variable, as a term; a regular point gives the factor.
        """
        scale, factors = fold(self._ring.one, factors, self._own)
        if (c := rational_value(self._domain, factors)) is not None:
            return Term(c * scale)
        gammas = [f.arguments[0] for f in elementary(factors, self._own) if f.kind == "gamma"]
        sides = shell.num, shell.den, scale.num, scale.den
        for at in sorted(range(-_FARTHEST_POINT, _FARTHEST_POINT), key=lambda at: abs(4 * at - 1)):
            point = {index: at}
            arguments = (x.substitute(point).as_integer() for x in gammas)
            if all(x is None or x > 0 for x in arguments) and all(p.subs(point) for p in sides):
                term = Term(self._ring.one, factors).map(lambda x, point=point: x.substitute(point))  # type: ignore[misc]
                return fold(shell * (scale / shell).substitute(point), term.factors, self._own)
        raise Outside

    def term(self, c: Frac, monomial: Monomial) -> Term:
        """The term for c times the hypergeometric generators of a monomial. Its other generators are left out."""
        factors = [f for i, e in monomial for f in _raised(self.meanings.get(i, ()), e)]
        for i, f in enumerate(factors):
            if f.kind == "power" and f.arguments[0] in self._roots:
                factors[i] = Factor("power", (f.arguments[0] ** f.exponent, f.arguments[1]))
        return fold(c, factors, self._own)

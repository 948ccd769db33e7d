"""
Formulas in few functions, between which few relations are left: the step before the exact test for zero.

Circular and hyperbolic functions become exponentials, and their inverses logarithms. Logarithms of constants come to a
basis over Q. Gammas and Hurwitz's zeta function move to arguments with a rational part between 0 and 1. Each step is
an identity for all complex values of the parameters, on the cuts too, wherever neither side has a pole.
"""

from collections.abc import Sequence

from ..arith import balls, lattices
from ..arith.balls import Ball, RealBall
from ..formulas import (
    LARGEST_PRIME,
    ONE,
    ZERO,
    Call,
    Formula,
    Leaf,
    Number,
    Pow,
    add,
    factorization,
    factors_of,
    is_call,
    multiply,
    prime_exponents,
    rational_part,
    rebuilt,
    value,
)
from ..formulas import functions as fn
from ..limits import _check_size
from ._balls import rough
from ._conjugates import conjugate
from ._generators import Generators, collected, exact_power, is_arithmetic, is_null, monomials
from ._normal_form import expanded, looks_negative
from ._rational_points import at_rational_point, full_line, polygamma

_LARGEST_MULTIPLE = 12  # of the argument of a gamma that is taken apart
_BITS_PER_COEFFICIENT = 16


def integer_relation(constants: Sequence[Formula]) -> tuple[int, ...] | None:
    """Small integers that combine the constants to less than 2^-64, the last not 0. They are a guess, by LLL."""
    bits = 64 + 2 * _BITS_PER_COEFFICIENT * len(constants)
    found = [rough(x, bits=2 * bits) for x in constants]
    if not all(x.is_finite() and abs(x) < 2**64 for x in found):
        return None
    with balls.working_precision(2 * bits):
        scaled = [[int((y.mid() * 2**bits).floor().unique_fmpz()) for y in (x.real, x.imag)] for x in found]
        rows = [(*unit, *ends) for unit, ends in zip(lattices.identity(len(found)), scaled, strict=True)]
        for *relation, _, _ in lattices.short_basis(rows):
            total = sum((x * c for x, c in zip(found, relation, strict=True)), Ball(0))
            if (
                relation[-1]
                and max(map(abs, relation)) < 2**_BITS_PER_COEFFICIENT
                and abs(total) < RealBall(2) ** -bits
            ):
                return tuple(relation)
    return None


def is_elementary(f: Formula) -> bool:
    """Whether this is a call of a circular or hyperbolic function, or of the inverse of one."""
    return isinstance(f, Call) and bool(f.function.parity and f.function.elementary)


def canonical(f: Formula) -> Formula:
    """An equal formula in powers, logarithms and calls that have no known relation."""
    first = _Rewriting(set(), [])
    found = first.of(f)
    # The basis at rational points depends on all the denominators, and that of the logarithms should start with primes.
    if len(first.denominators) < 2 and first.logarithms[: len(first.integers)] == first.integers:
        return found
    return _Rewriting(first.denominators, first.integers).of(f)


def _exponential(z: Formula) -> Formula:
    return multiply(
        *(
            x.parts[0] ** Number(c) if is_call(x, fn.log) else exact_power(fn.E, x * c)
            for x, c in monomials(expanded(collected(z)))
        )
    )


def _factors(f: Formula) -> tuple[Formula, list[tuple[Formula, int]]]:
    """A number and powers of irreducible polynomials in the generators."""
    generators = Generators(f.names)
    unit, powers = factorization(generators.settled(lambda: generators.hide(f)))
    return Number(unit), [(generators.show(p), e) for p, e in powers]


class _Rewriting:
    """
    ``denominators`` are those of the rational points that were met, and ``integers`` the factors of rational numbers.

    ``logarithms`` are constants whose logarithms, with pi I, have no known relation.
    """

    def __init__(self, denominators: set[int], integers: list[Formula]) -> None:
        self.denominators, self.integers, self.logarithms = denominators, list(integers), list[Formula]()
        self._images: dict[Formula, Formula] = {}
        self._calls: list[Call] = []  # those that are left
        for x in integers:
            self._in_basis(x)

    def of(self, f: Formula) -> Formula:
        if f not in self._images:
            self._images[f] = self._image(f)
        return self._images[f]

    def _image(self, f: Formula) -> Formula:
        if is_arithmetic(f):
            return rebuilt(f, [self.of(part) for part in f.parts])
        if isinstance(f, Pow):
            return self._power(self.of(f.base), collected(self.of(f.exponent)))
        if not isinstance(f, Call):
            return f if not f.parts or (written := value(f, {})) == f else self.of(written)
        if is_call(f, fn.log):
            return self._logarithm(self.of(f.parts[0]))
        if is_elementary(f):
            return self.of(f.function.elementary(*f.parts))  # type: ignore[misc,arg-type]
        kept = (self.of(x) if is_call(x, fn.row) or x == fn.INFINITY else collected(self.of(x)) for x in f.parts)
        call = f.function(*kept)
        if is_call(call, f.function) and not call.names:
            call = value(call, {}, fully=True)
        return self._call(call) if is_call(call, f.function) else self.of(call)  # type: ignore[arg-type]

    def _call(self, f: Call) -> Formula:
        function, arguments = f.function, f.parts
        if function.definition:
            return self.of(function.definition(*arguments))
        if (gammas := fn.in_gammas(f)) is not None:
            return self.of(gammas)
        if function is fn.gamma:
            return self._gamma(arguments[0])
        if function is fn.hurwitz_zeta:
            return self._hurwitz(arguments[0], arguments[1])
        if function is fn.harmonic:
            x, order = (*arguments, ONE)[:2]
            return self._hurwitz(order, ONE) - self._hurwitz(order, x + 1)
        if function is fn.psi and fn.is_nonpositive_integer(-(order := (ZERO, *arguments)[-2])):
            return self._hurwitz(order + 1, arguments[-1]) * fn.factorial(order) * (-1) ** (order + 1)
        if function in (fn.absolute, fn.real) and not f.names and (mirrored := conjugate(x := arguments[0])):
            return self.of((x + mirrored) / 2 if function is fn.real else fn.sqrt(x * mirrored))
        return self._known(f)

    def _known(self, f: Formula) -> Formula:
        """A call as it was first written, if one with equal arguments came before."""
        if not isinstance(f, Call):
            return f
        for other in self._calls:
            if other.function is f.function and len(other.parts) == len(f.parts):
                if all(x == y or is_null(x - y) for x, y in zip(f.parts, other.parts, strict=True)):
                    return other
                if f.function.parity and is_null(f.parts[0] + other.parts[0]):
                    return other * f.function.parity
        self._calls.append(f)
        return f

    # Powers and logarithms

    def _power(self, base: Formula, exponent: Formula) -> Formula:
        if exponent.as_integer() is not None:
            return base**exponent
        if base == fn.E:
            return _exponential(exponent)
        return ZERO**exponent if is_null(base) else _exponential(exponent * self._logarithm(base))

    def _logarithm(self, x: Formula) -> Formula:
        if isinstance(x, Number) and x:
            primes = (self._in_basis(Number(p)) * e for p, e in prime_exponents(x.value).items())
            return add(*primes, fn.PI * fn.I * int(x.value < 0))
        if is_null(x):
            raise ZeroDivisionError("the logarithm has a pole at 0")
        if isinstance(x, Pow) and isinstance(x.exponent, Number) and -1 < x.exponent.value < 1:
            return self._logarithm(x.base) * x.exponent
        if isinstance(simpler := collected(x), Number):
            return self._logarithm(simpler)
        unit, powers = _factors(x)
        if x.names:  # only positive factors may be taken out
            reals = [(p, e, z.real) for p, e in powers if not p.names and (z := rough(p)).imag.is_zero()]
            size = multiply(fn.absolute(unit), *((p if z > 0 else -p) ** e for p, e, z in reals if not z.contains(0)))
            if size == 1:
                return self._known(fn.log(simpler))
            rest = collected(x / size)
            return self._logarithm(size) + (
                self._logarithm(rest) if isinstance(rest, Pow) else self._known(fn.log(rest))
            )
        guess = add(self._logarithm(unit), *(self._some_logarithm(p) * e for p, e in powers))
        turns = rough((fn.log(x) - guess) / (2 * fn.PI * fn.I), bits=256).unique_fmpz()
        return self._known(fn.log(x)) if turns is None else guess + fn.PI * fn.I * (2 * int(turns))

    def _some_logarithm(self, x: Formula) -> Formula:
        """One of the values of the logarithm of a constant."""
        if isinstance(x, Pow):
            return x.exponent * self._logarithm(x.base)
        if x == fn.E:
            return ONE
        return self._in_basis(collected(-x)) + fn.PI * fn.I if rough(x).real < 0 else self._in_basis(x)

    def _in_basis(self, x: Formula) -> Formula:
        """The logarithm of a constant. A relation is guessed in numbers, and proved by its exponential."""
        if isinstance(x, Number) and x not in self.integers:
            self.integers.append(x)
        if x in self.logarithms or x == 1:
            return fn.log(x)
        numbers = [-ONE, *self.logarithms, x]
        logarithms = [fn.PI * fn.I, *map(fn.log, numbers[1:])]
        are_primes = all(isinstance(y, Number) and y.value < LARGEST_PRIME**2 for y in numbers)
        if not are_primes and (relation := integer_relation(logarithms)):
            pairs = list(zip(numbers, relation, strict=True))
            above, below = (multiply(*(y ** (e * side) for y, e in pairs if e * side > 0)) for side in (1, -1))
            if is_null(above - below):
                return add(*(y * e for y, e in zip(logarithms[:-1], relation, strict=False))) / -relation[-1]
        self.logarithms.append(x)
        return fn.log(x)

    # Gamma and its logarithmic derivatives

    def _at_rational_point(self, order: int, x: Number) -> Formula | None:
        self.denominators.add(int(x.value.q))
        return at_rational_point(order, x.value, frozenset(self.denominators))

    def _gamma(self, x: Formula, may_reflect: bool = True) -> Formula:
        if isinstance(x, Number):
            powers = self._at_rational_point(0, x) if x.value.q > 1 else None
            return fn.gamma(x) if powers is None else self._from_logarithms(powers)
        part = rational_part(x)
        moving = collected(x - part)
        if may_reflect and looks_negative(moving):
            return self.of(fn.PI / fn.sin(fn.PI * x)) / self._gamma(collected(1 - x), False)
        if isinstance(moving, Leaf) and 1 < (m := int(factorization(moving)[0].p)) <= _LARGEST_MULTIPLE:
            # Gauss's multiplication formula
            scale = self.of(m ** (x - fn.HALF) * (2 * fn.PI) ** ((ONE - m) / 2))
            return multiply(scale, *(self._gamma(collected((x + j) / m), False) for j in range(m)))
        steps = int(part.floor())
        return self._known(fn.gamma(x - steps)) * fn.run(x - steps, steps)

    def _from_logarithms(self, f: Formula) -> Formula:
        """The exponential of a combination of logarithms of positive constants, whose gammas are final."""
        pairs = [(x.parts[0], Number(c)) for x, c in monomials(f)]
        return multiply(*(x**c if is_call(x, fn.gamma) else self.of(x**c) for x, c in pairs))

    def _hurwitz(self, s: Formula, x: Formula, may_reflect: bool = True) -> Formula:
        """The sum of (x + j)^-s over j >= 0, continued in s; for s = 1 it is -psi(x)."""
        order, part = s.as_integer(), rational_part(x)
        if order is not None and order <= 0:
            _check_size(m := 1 - order, "the degree of a Bernoulli polynomial")
            return fn.bernoulli_polynomial(m, x) / -m
        if steps := int(part.ceil()) - 1:
            _check_size(abs(steps), "the number of terms to add")
            between = add(*(self.of((x - steps + j) ** -s) for j in range(min(steps, 0), max(steps, 0))))
            return self._hurwitz(s, x - steps, may_reflect) + between * (-1 if steps > 0 else 1)
        if order is None:
            return self._known(found) if (found := fn.hurwitz_zeta(s, x)).parts == (s, x) or x == 1 else self.of(found)
        if isinstance(x, Number) and (known := self._at_rational_point(order, x)) is not None:
            return self._around_psi(known)
        if may_reflect and looks_negative(collected(x - part)):
            mirrored = self._hurwitz(s, collected(1 - x), False)
            return self.of(full_line(order, fn.cot(fn.PI * x))) - mirrored * (-1) ** order
        scale, (call,) = factors_of(polygamma(order, x))
        return self._known(call) * scale

    def _around_psi(self, f: Formula) -> Formula:
        """Rewrite all but the values of psi, which are final."""
        if is_arithmetic(f):
            return rebuilt(f, [self._around_psi(part) for part in f.parts])
        return f if is_call(f, fn.psi) else self.of(f)

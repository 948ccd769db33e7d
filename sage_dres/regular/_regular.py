"""
The value of a formula throughout a scope, as a formula that is regular there.

A regular formula has its factorials and binomials written as gammas. None of those in a numerator has a pole, and no
denominator vanishes. So it is holomorphic at each point, and any identity of meromorphic functions holds for its
values. This is ``formulas.value`` for many points at once: first the written meaning, then the limit.
"""

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from typing import Self

from ..constants import looks_negative, sign, simplified
from ..errors import PoleError, UndecidedError
from ..formulas import (
    ONE,
    Q_FUNCTIONS,
    ZERO,
    Add,
    At,
    Call,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Point,
    Pow,
    Prefixed,
    Product,
    Ranged,
    RootSum,
    Sum,
    add,
    as_power,
    denominator,
    factorization,
    factors_of,
    fresh_name,
    is_call,
    is_integral,
    multiply,
    rebuilt,
    substitute,
    symbol,
    terms_of,
    upwards,
    value,
)
from ..formulas import functions as fn
from ..regions import Condition, Cut, Kind, Run, Scope, Singular, Stride, is_positive, without_poles, without_zeros
from ._derivation import Derivation, Limit, Needed, Step
from ._limits import limit
from ._q_factors import is_natural_quadratic, q_gamma_argument, q_power


class Regular:
    """
    Writes formulas in regular form, and gathers what that relies on, to be handed back by ``derivation``.

    Sums and products stay as they are, and must not be reversed; a subclass may evaluate them in ``ranged``.
    With ``strict``, 1/(-1)! is singular too, so that the formula is safe to give to other systems. With ``as_gammas``,
    so is a binomial whose gamma above has a pole: its value is a convention, and need not be the limit of the gammas.
    """

    def __init__(self, scope: Scope, strict: bool = False, as_gammas: bool = False) -> None:
        self.scope, self._strict, self._as_gammas = scope, strict, as_gammas
        self.conditions: list[Condition] = []
        self.steps: list[Step] = []

    def on(self, scope: Scope) -> Self:
        """One of the same kind for another scope, which has relied on nothing yet."""
        other = copy(self)
        other.scope, other.conditions, other.steps = scope, [], []
        return other

    def require(self, *conditions: Condition) -> None:
        self.conditions += map(self.scope.outermost, conditions)

    def require_nonzero(self, f: Formula) -> None:
        """``Singular`` if it is 0."""
        self.require(*without_zeros(f, self.scope))

    def require_regular(self, f: Formula) -> None:
        """``Singular`` if it has a pole."""
        self.written(f, {})

    def take(self, found: Derivation) -> Formula:
        """The value of a derivation, on which this one then relies."""
        self.conditions += found.conditions
        self.steps += found.steps
        return found.value

    def derivation(self, value: Formula, *steps: Step) -> Derivation:
        return Derivation(value, tuple(dict.fromkeys(self.conditions)), (*self.steps, *steps))

    def derived(self, f: Formula, point: Point) -> Derivation:
        """As ``written``, with what that alone relies on."""
        alone = self.on(self.scope)
        return alone.derivation(alone.written(f, point))

    def at(self, f: Formula, point: Point) -> Formula:
        """``PoleError`` if there is no value."""
        try:
            return self.written(f, point)
        except Singular:
            pass
        for form in dict.fromkeys([f, upwards(f)]):
            with suppress(Singular):
                found = limit(form, point, self)
                self.steps.append(Limit(f))
                return found
        place = ", ".join(f"{name} = {image}" for name, image in point.items() if name in f.names)
        raise PoleError(f"{f} has a pole at {place}" if place else f"{f} is infinite")

    def written(self, f: Formula, point: Point) -> Formula:
        """``Singular`` if a part has a pole."""
        if isinstance(f, Fraction):
            if not f.frac.den.is_one():
                for p, _ in factorization(denominator(f))[1]:
                    self.require_nonzero(substitute(p, point))
            return substitute(f, point)
        if isinstance(f, (Add, Mul)):
            return rebuilt(f, [self.written(part, point) for part in f.parts])
        if isinstance(f, (Pow, Call)):
            try:
                return self._power(f, point) if isinstance(f, Pow) else self._call(f, point)
            except ZeroDivisionError:  # a function that has met its pole at a number
                raise Singular from None
        if isinstance(f, At):
            return self.at(f.body, point | {name: self.written(x, point) for name, x in f.point.items()})
        if isinstance(f, Ranged):
            return self.ranged(f, point)
        return self._over_roots(f, point) if isinstance(f, RootSum) else f

    def _operand(self, f: Formula, point: Point) -> Formula:
        """An argument, a base or an exponent. A rational function in disguise must show its zeros and its poles."""
        found = self.written(f, point)
        if isinstance(found, Leaf) or any(isinstance(x, Ranged) for x in found.walk()):
            return found
        return plain if isinstance(plain := simplified(found), Leaf) else found

    def _over_roots(self, f: RootSum, point: Point) -> Formula:
        for leaf in (x for x in f.walk() if isinstance(x, Fraction)):
            for p, _ in factorization(denominator(leaf))[1]:
                if p.names <= f.names:
                    self.require_nonzero(substitute(p, point))
        found = substitute(f, point)
        return found if found.names & self.scope.integers or f.names.isdisjoint(point) else value(found, {})

    def ranged(self, f: Ranged, point: Point) -> Formula:
        """A sum or a product, as it is."""
        low, high = self.written(f.low, point), self.written(f.high, point)
        if self.scope.is_form(high - low) and not self.scope.nonnegative(high - low + 1):
            raise Singular
        if (count := (high - low + 1).as_integer()) is not None and count <= 1:
            parts = [self.at(f.body, point | {f.index: low})] * count
            return add(*parts) if isinstance(f, Sum) else multiply(*parts)
        found = substitute(f, point)
        assert isinstance(found, Ranged)
        if self.scope.is_form(low) and self.scope.is_form(high):
            found = type(found)(found.body, found.index, low, high)
            self._require_regular_body(found, low, high)
        return found

    def _require_regular_body(self, f: Ranged, low: Formula, high: Formula) -> None:
        k, ranges = fresh_name(f.index, f.names | self.scope.integers), [(low, high)]
        while ranges:
            low, high = ranges.pop()
            run = Run(self.scope, k, low, high)
            try:
                if not self.scope.known(low - high - 1):
                    self.take(self.on(run).derived(f.body, {f.index: symbol(k)}))
            except (Cut, Stride, Singular) as reason:
                if not self.scope.nonnegative(high - low):
                    continue
                if isinstance(reason, Singular) or reason.scope is not run:
                    raise
                if isinstance(reason, Cut):
                    ranges += [(low, reason.place - 1), (reason.place, high)]

    def _power(self, f: Pow, point: Point) -> Formula:
        scope, (base, steps) = self.scope, as_power(f)
        if steps < 0 and is_call(base, fn.gamma, fn.factorial):
            return self._inverse_gamma(self._operand(base.parts[0], point) + int(is_call(base, fn.factorial))) ** -steps
        if steps < 0 and is_call(base, *Q_FUNCTIONS):
            return self._q_power(base, steps, point)
        is_infinite = base.function.is_infinite if steps < 0 and isinstance(base, Call) else None
        if is_infinite and is_infinite(*(self.written(x, point) for x in base.parts)):
            return ZERO
        base, exponent = self._operand(f.base, point), self._operand(f.exponent, point)
        if exponent.as_integer() is None:  # such a power is not taken of each gamma, and so must not meet their zeros
            base = supported(base, scope)
        if steps < 0 and isinstance(f.base, Product) and any(is_call(x, *Q_FUNCTIONS) for x in factors_of(base)[1]):
            return self.written(base**steps, {})
        if base == -1 and isinstance(exponent, Leaf):
            return base ** _parity(exponent, scope)
        turns = _half_turns(Pow(base, exponent))
        if isinstance(turns, Leaf) and (base == fn.E or turns.linear) and _parity(turns, scope) != turns:
            return Number(-1) ** _parity(turns, scope)
        if base == fn.E and turns is not None and turns.as_integer() is not None:
            return Number(-1) ** turns
        if exponent.names and base.names <= scope.integers:  # a periodic base is a number on each residue class
            for angle in filter(None, map(_half_turns, base.walk())):
                if scope.is_form(angle):
                    scope.divide_by_residues(angle / 2)
        if isinstance(exponent, Number) and exponent.value >= 0:
            return base**exponent
        if not exponent.names and not isinstance(exponent, Number) and sign(exponent) == 1:
            return base**exponent if base and (not scope.is_form(base) or scope.nonzero(base)) else ZERO
        if base.names - scope.integers and is_natural_quadratic(exponent, scope.integers):
            return base**exponent
        if isinstance(exponent, Number):
            self.require_nonzero(base)
        elif not scope.is_form(exponent):
            try:
                self.require_nonzero(base)
            except Singular:
                return self._power_of_zero(exponent)
        elif base.names and not (isinstance(base, Leaf) and base.names <= scope.integers):
            if not (scope.nonnegative if base.names <= scope.integers else scope.known)(exponent):
                self.require_nonzero(base)
        else:
            try:
                self.require_nonzero(base)
            except Singular:
                if not scope.nonnegative(exponent):
                    raise
                return ZERO if scope.positive(exponent) else ONE
        return base**exponent

    def _power_of_zero(self, exponent: Formula) -> Formula:
        """It is 0 if the exponent has a positive real part. For generic s, 1/0^s counts as a pole."""
        if not exponent.names <= self.scope.integers:
            if looks_negative(exponent) or exponent.names & self.scope.integers:
                raise Singular
            self.require(Condition(Kind.CONVERGENT, exponent))
            self.steps.append(Needed(exponent))
            return ZERO
        try:
            without_zeros(exponent, self.scope)
        except Singular:
            return ONE
        if is_positive(-exponent, self.scope):
            raise Singular
        if not is_positive(exponent, self.scope):
            raise UndecidedError(f"cannot decide whether 0^({exponent}) is a pole")
        return ZERO

    def _inverse_gamma(self, x: Formula) -> Formula:
        return self.gamma(x) ** -1 if self._strict else self._zero_or_inverse(x)

    def gamma(self, x: Formula) -> Formula:
        self.require(*without_poles(x, self.scope))
        return fn.gamma(x)

    def _call(self, f: Call, point: Point) -> Formula:
        scope, function = self.scope, f.function
        if function in Q_FUNCTIONS:
            return self._q_power(f, 1, point)
        if function.definition and f.parts:
            # At numbers, a definition may have a case of its own.
            is_fixed = all(x.linear and not substitute(x, point).names for x in f.parts)
            return self.written(
                function.definition(*(substitute(x, point if is_fixed else {}) for x in f.parts)), point
            )
        operands = (self._operand(x, point) for x in f.parts)
        arguments = [supported(x, scope) if x.parts else x for x in operands]  # their zeros may be poles of the call
        if function is fn.gamma:
            return self.gamma(*arguments)
        for divisor in function.divisors(*arguments):
            self.require_nonzero(divisor)
        if function in (fn.sin, fn.cos) and isinstance(turns := arguments[0] / fn.PI, Leaf):
            if scope.is_form(turns := _parity(turns, scope)) and is_integral(turns - fn.HALF * int(function is fn.cos)):
                return ZERO
            arguments = [fn.PI * turns]
        if not isinstance(found := function(*arguments), Call) or found.function is not function:
            return self.written(found, {}) if found.names else found
        if not function.is_analytic and not found.names:
            return value(found, {})
        if function.ends:
            return self._quotient(found)
        if isinstance(function, Prefixed):
            m = arguments[0]
            if scope.is_integer(m) and not scope.nonnegative(m - function.tail.start):
                if scope.nonnegative(m - function.first):
                    scope.fix(m)
                raise Singular
            return self.written(function.late(*arguments), {})
        if arguments and (resolved := _by_cases(found, scope)) is not None:
            return resolved
        plain = function.endpoint(*arguments) if function.endpoint else None
        if plain is not None and scope.is_integer(m := arguments[0]) and scope.nonnegative(m):
            return self.written(plain, {})
        for x in function.poles(*arguments):
            if scope.is_pole(x):
                raise Singular
            if isinstance(x, Leaf) and not x.names <= scope.integers:
                j = fresh_name("k", x.names | scope.integers)
                self.require(Condition(Kind.NO_NATURAL_ZERO, x + symbol(j), j))
            elif x.names <= scope.integers:
                self.require(*without_poles(x, scope))
        if function.is_infinite and function.is_infinite(*arguments):
            raise Singular
        return found

    def _q_power(self, f: Formula, exponent: int, point: Point) -> Formula:
        assert isinstance(f, Call)
        arguments = [self._operand(x, point) for x in f.parts]
        if not is_call(plain := f.function(*arguments), f.function) and (exponent > 0 or plain):
            return self.written(plain**exponent, {})
        if self._strict and exponent < 0:
            q_power(Call(f.function, arguments), 1, self)
        return q_power(Call(f.function, arguments), exponent, self)

    def _quotient(self, f: Call) -> Formula:
        """gamma(top)/gamma(bottom). A quotient of two poles is the finite product, which we read backwards."""
        assert f.function.ends
        scope, (top, bottom) = self.scope, f.function.ends(*f.parts)
        cofactor = self.take(Regular(scope).derived(f.function.cofactor(*f.parts), {}))
        if (
            not scope.is_form(top)
            and top.names <= scope.integers
            and _is_polynomial(f, scope)
            and without_poles(top, scope)
        ):
            return f  # it has no pole, though its gammas may have some that cannot be found
        if not scope.is_form(top) or not scope.is_form(bottom) or scope.known(top - 1):
            return self.gamma(top) * self._zero_or_inverse(bottom) * cofactor
        if self._as_gammas or not scope.is_integer(top - bottom):
            return self.gamma(top) * self._zero_or_inverse(bottom) * cofactor
        if (len(bottom.names) < len(top.names) or scope.known(-bottom) or scope.is_pole(top)) and scope.is_pole(bottom):
            return (-1) ** (top - bottom) * fn.gamma(1 - bottom) * self._zero_or_inverse(1 - top) * cofactor
        if f.function is fn.binomial and scope.is_pole(top):
            return ZERO
        return self.gamma(top) * self._zero_or_inverse(bottom) * cofactor

    @staticmethod
    def _zero_or_inverse(x: Formula) -> Formula:
        return ZERO if fn.is_nonpositive_integer(x) else fn.gamma(x) ** -1


def _is_polynomial(f: Call, scope: Scope) -> bool:
    """Whether a binomial or a factorial power is a polynomial in its first argument."""
    return scope.is_integer(count := f.parts[1]) and (f.function is fn.binomial or scope.known(count))


def _half_turns(f: Formula) -> Formula | None:
    """The t of (-1)^t, I^(2 t), exp(pi I t), sin(pi t) or cos(pi t)."""
    if isinstance(f, Pow) and f.base == fn.I:
        return f.exponent / 2
    if isinstance(f, Pow):
        return f.exponent if f.base == -1 else f.exponent / fn.PI / fn.I if f.base == fn.E else None
    return f.parts[0] / fn.PI if is_call(f, fn.sin, fn.cos) else None


def _parity(p: Leaf, scope: Scope) -> Formula:
    """A linear form that differs from a polynomial by an even number. That may need residue classes."""
    if not isinstance(p, Fraction) or not p.frac.den.is_one() or not p.names <= scope.integers:
        return p
    terms: list[Formula] = []
    for exponents, c in p.frac.num.terms():
        names = [symbol(x) for x, e in zip(p.variables, exponents, strict=True) if e]
        if sum(exponents) > 1 and (c.q > 1 or (len(names) > 1 and c.p % 2)):
            scope.divide_by_residues(names[0] / max(int(c.q), 2))
        terms.append(multiply(Number(int(c.p % 2) if sum(exponents) > 1 or (names and (c / 2).q == 1) else c), *names))
    return add(*terms)


def _by_cases(f: Call, scope: Scope) -> Formula | None:
    """A floor, an extremum or an absolute value of forms."""
    if not all(map(scope.is_form, f.parts)):
        return None
    if f.function is fn.floor:
        return scope.floor(f.parts[0])
    if f.function not in (fn.minimum, fn.maximum, fn.absolute):
        return None
    best, *others = (f.parts[0], -f.parts[0]) if f.function is fn.absolute else f.parts
    for other in others:
        lead = other - best if f.function is fn.minimum else best - other
        best = other if scope.known(-lead) or not scope.nonnegative(lead) else best
    return best


def supported(f: Formula, scope: Scope, worth: Callable[[Formula], bool] = lambda x: True) -> Formula:
    """A regular formula without the terms that are 0, if their gamma below is ``worth`` a cut."""

    def is_zero(factor: Formula) -> bool:
        base, exponent = as_power(factor)
        x = base.parts[0] if is_call(base, fn.gamma) else q_gamma_argument(base)
        return exponent < 0 and x is not None and worth(x) and scope.is_pole(x)

    def kept(term: Formula) -> Formula:
        coefficient, factors = factors_of(term)
        if any(map(is_zero, factors)):
            return ZERO
        return multiply(coefficient, *(supported(x, scope, worth) if isinstance(x, Add) else x for x in factors))

    return add(*map(kept, terms_of(f)))

"""
A product, by the orbits of its factors under the shift.

A quotient g(k + s)/g(k) of two members of an orbit telescopes. Of the factors that are left, a linear polynomial gives
a rising factorial, 1 - c q^k a q-Pochhammer symbol, and a power the sum of its exponents. The others stay a product.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from ...errors import PoleError, UndecidedError
from ...formulas import (
    ONE,
    ZERO,
    Add,
    At,
    Formula,
    Number,
    Pow,
    Product,
    Sum,
    as_power,
    factorization,
    factors_of,
    fresh_name,
    has_sum,
    is_call,
    is_infinite,
    is_integral,
    multiply,
    scoped,
    shifted,
    substitute,
    symbol,
)
from ...formulas import functions as fn
from ...models import collected, in_q_symbols, in_risings, place_in_orbit
from ...regions import Cut, Kind, Run, Singular, Stride
from ...regular import Derivation, Regular, supported
from ..engine import Added, Range, Runs, Summer, Whole

_FARTHEST = 100  # places between two factors that cancel; so many are left at each end


def applies(problem: Whole) -> bool:
    return isinstance(problem.node, Product)


def derive(problem: Whole) -> Derivation:
    node, point, scope, summer = problem.node, problem.point, problem.scope, problem.engine.on(problem.scope)
    if is_infinite(node.low) or is_infinite(node.high):
        return summer.derivation(_infinite(substitute(node, point), summer))
    ends = [summer.written(end, point) for end in (node.low, node.high)]
    if not all(map(scope.is_form, ends)):
        return summer.derivation(_over_any_range(substitute(node, point), summer))
    low, high = -scope.floor(-ends[0]), scope.floor(ends[1])
    if not scope.nonnegative(high - low + 1):
        index, inner = scoped(node, point)
        reverse = summer.ranged(Product(At(node.body, inner), index, high + 1, low - 1), {})
        try:
            summer.require_nonzero(reverse)
        except Singular:  # no limit is taken in a range
            raise PoleError(f"{node} is reversed, and so has a pole where a factor is 0") from None
        return summer.derivation(reverse**-1)
    if (found := _also_if_empty(problem, low, high)) is not None:
        return found
    factors = list(_factors(Runs(node, point, summer)))
    if not all(f for f, _ in factors):
        return summer.derivation(ZERO)
    return summer.derivation(multiply(*(f if run is None else _over_run(f, run, summer) for f, run in factors)))


def _factors(runs: Runs) -> Iterator[tuple[Formula, Run | None]]:
    """The runs with their factors, cut also where a reciprocal gamma makes these 0."""
    for f, run in runs:
        try:
            yield f if run is None else supported(f, run), run
        except (Cut, Stride) as reason:
            assert run is not None
            runs.divide(run, reason)


def _also_if_empty(problem: Whole, low: Formula, high: Formula) -> Derivation | None:
    """A range that may be empty needs no case of its own if it is one run, since the formulas then give 1."""
    node, scope, point = problem.node, problem.scope, problem.point
    if scope.known(high - low) or not (high - low).names:
        return None
    k = fresh_name(node.index, scope.integers.union(node.names, *(x.names for x in point.values())))
    summer, run = problem.engine.on(scope), Run(scope, k, low, high)
    try:
        f = supported(summer.take(summer.on(run).derived(node.body, point | {node.index: symbol(k)})), run)
        if f and all(c.names and c.kind != Kind.OPEN for c in summer.conditions):  # else the runs search for zeros
            return summer.derivation(_over_run(f, run, summer), Range(node))
    except (Cut, Stride, Singular, PoleError) as reason:
        if isinstance(reason, (Cut, Stride)) and reason.scope is not run:
            raise
    return None


def _infinite(node: Formula, regular: Regular) -> Formula:
    """In q-Pochhammer symbols. The convergence of other infinite products is not decided."""
    assert isinstance(node, Product)
    k, (coefficient, factors), found = node.index, factors_of(node.body), []
    if coefficient != 1 or is_infinite(node.low) or any(k not in x.names for x in factors):
        raise UndecidedError(f"cannot decide whether the infinite product {node} converges")
    for base, exponent in map(as_power, factors):
        part = Product(base, k, node.low, node.high)
        found.append((in_q_symbols(part) if isinstance(base, Add) and ONE in base.parts else part) ** exponent)
    total = multiply(*found)
    return node if any(isinstance(x, Product) for x in total.walk()) else regular.written(total, {})


def _over_any_range(node: Formula, regular: Regular) -> Formula:
    """With a length that is no linear form, the factors cannot be searched for poles."""
    assert isinstance(node, Product)
    return node if (simpler := in_risings(node)) == node else regular.written(simpler, {})


def _over_run(f: Formula, run: Run, summer: Summer) -> Formula:
    """The product of a formula that is regular on a run."""
    powers = _irreducible_factors(f, run)
    closed, left = list(_telescoped(powers, run, summer)), []
    for base, exponent in powers.items():
        if exponent and (found := _of_a_power(base, exponent, run, summer)) is not None:
            closed.append(found)
        else:
            left.append(base**exponent)
    if (rest := multiply(*left)) != 1:
        return multiply(*closed, Product(rest, run.name, *run.ends))
    return summer.take(Derivation(multiply(*closed), (), (Added(Product(f, run.name, *run.ends)),)))


def _irreducible_factors(f: Formula, run: Run) -> Counter[Formula]:
    """With their exponents. Gammas are multiplied out if their quotient is rational."""

    def count_gammas(g: Formula) -> int:
        return sum(is_call(x, fn.gamma) and run.name in x.names for x in g.walk())

    if count_gammas(f) > 1 and not count_gammas(plain := collected(f, run.integers)):
        f = plain
    (coefficient, factors), powers = factors_of(f), Counter[Formula]()
    unit, polynomials = factorization(coefficient)
    for base, exponent in [(Number(unit), 1), *polynomials, *map(as_power, factors)]:
        powers[base] += exponent
    return powers


def _telescoped(powers: Counter[Formula], run: Run, regular: Regular) -> Iterator[Formula]:
    """Take each quotient g(k + s)/g(k) out of the powers, the nearest first, and give its product."""
    k, (low, high) = run.name, run.ends
    places = {g: place_in_orbit(g, k) for g in powers if k in g.names and not g.linear}
    pairs = [(places[h] - places[g], g, h) for g, h in product(places, places)]
    for steps, g, h in sorted(pairs, key=lambda pair: pair[0]):
        if 0 < steps <= _FARTHEST and powers[g] * powers[h] < 0 and shifted(g, k, steps) == h:
            exponent = min(powers[h], -powers[g], key=abs)
            with suppress(Singular, ZeroDivisionError):  # a short range may skip a zero or a pole between the two
                ends = (substitute(g, {k: high + 1 + j}) / substitute(g, {k: low + j}) for j in range(steps))
                found = regular.take(Regular(run.outer).derived(multiply(*ends) ** exponent, {}))
                powers.update({g: exponent, h: -exponent})
                yield found


def _of_a_power(base: Formula, exponent: int, run: Run, summer: Summer) -> Formula | None:
    """The product of a power of one irreducible factor, if it has a closed form."""
    with suppress(Singular, ZeroDivisionError):  # as when the slope of a linear factor is 0
        if (found := _of_a_factor(base, run, summer)) is not None:
            regular = Regular(run.outer).derived(found**exponent, {})
            # The gammas for k - n^2 have poles at integers, where the product has a value.
            if not any(c.names and c.names <= run.outer.integers for c in regular.conditions):
                return summer.take(regular)
    return None


def _of_a_factor(f: Formula, run: Run, summer: Summer) -> Formula | None:
    k, found = run.name, in_risings(Product(f, run.name, *run.ends))
    if not any(isinstance(x, Product) and x not in f.walk() for x in found.walk()):
        return found
    if isinstance(f, Pow) and k not in f.base.names:
        total = summer.derived(Sum(f.exponent, k, *run.ends), {})
        return None if has_sum(total.value) else f.base ** summer.take(total)
    if isinstance(f, Pow) and run.outer.is_form(f.exponent) and is_integral(f.exponent):
        return None if (inner := _of_a_factor(f.base, run, summer)) is None else inner**f.exponent
    return None

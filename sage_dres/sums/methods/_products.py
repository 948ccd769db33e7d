"""
A product, by the orbits of its factors under the shift.

A factor g(k + s) is g(k) times a quotient that telescopes, so each orbit leaves one member. Linear polynomials then
give rising factorials, 1 - c q^k gives a q-Pochhammer symbol, and a power the sum of its exponents. Others stay.
"""

from collections import Counter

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
    as_power,
    factorization,
    factors_of,
    fresh_name,
    has_sum,
    is_call,
    is_infinite,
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
from ..engine import Added, Engine, Range, Runs, Summer, Whole

_FARTHEST = 100  # places by which a factor is moved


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
        summer.require_nonzero(reverse)
        return summer.derivation(reverse**-1)
    if (found := _also_if_empty(problem, low, high)) is not None:
        return summer.derivation(summer.take(found))
    runs, parts = Runs(node, point, summer), []
    for f, run in runs:
        try:
            parts.append(f if run is None else summer.take(_over_run(f, run, problem.engine)))
        except (Cut, Stride) as reason:
            assert run is not None
            runs.divide(run, reason)
    return summer.derivation(multiply(*parts))


def _also_if_empty(problem: Whole, low: Formula, high: Formula) -> Derivation | None:
    """A range that may be empty needs no case of its own if it is one run, since the formulas then give 1."""
    node, scope, point = problem.node, problem.scope, problem.point
    if scope.known(high - low) or not (high - low).names:
        return None
    k = fresh_name(node.index, scope.integers.union(node.names, *(x.names for x in point.values())))
    summer = problem.engine.on(run := Run(scope, k, low, high))
    try:
        f = summer.written(node.body, point | {node.index: symbol(k)})
        if f and all(c.kind == Kind.NONZERO for c in summer.conditions):
            found = _over_run(f, run, problem.engine)
            return summer.derivation(summer.take(found), Range(node)) if found.value else None
    except (Cut, Stride, Singular, PoleError) as reason:
        if isinstance(reason, (Cut, Stride)) and reason.scope is not run:
            raise
    return None


def _infinite(node: Formula, regular: Regular) -> Formula:
    """Only q-Pochhammer symbols are known. Other factors stay, unless they are rational."""
    assert isinstance(node, Product)
    k, (coefficient, factors), found = node.index, factors_of(node.body), []
    if coefficient != 1 or is_infinite(node.low) or any(k not in x.names for x in factors):
        raise UndecidedError(f"cannot decide whether the infinite product {node} converges")
    for base, exponent in map(as_power, factors):
        product = Product(base, k, node.low, node.high)
        is_symbol = isinstance(base, Add) and ONE in base.parts and not is_infinite(node.low)
        found.append((in_q_symbols(product) if is_symbol else product) ** exponent)
    total = multiply(*found)
    return node if any(isinstance(x, Product) for x in total.walk()) else regular.written(total, {})


def _over_any_range(node: Formula, regular: Regular) -> Formula:
    """With a length that is no linear form, the factors cannot be searched for poles."""
    assert isinstance(node, Product)
    return node if (simpler := in_risings(node)) == node else regular.written(simpler, {})


def _over_run(f: Formula, run: Run, engine: Engine) -> Derivation:
    k, (low, high), summer = run.name, run.ends, engine.on(run.outer)
    if not (f := supported(f, run)):
        return Derivation(ZERO)
    coefficient, factors = factors_of(collected(f, run.integers) if _has_gammas(f, k) else f)
    unit, polynomials = factorization(coefficient)
    orbits, ends = Counter[Formula](), list[Formula]()
    pairs = [(Number(unit), 1), *polynomials, *map(as_power, factors)]
    firsts: dict[Formula, int] = {}
    for base, _ in sorted(pairs, key=lambda pair: -place_in_orbit(pair[0], k)):
        firsts[shifted(base, k, -place_in_orbit(base, k))] = place_in_orbit(base, k)
    for base, exponent in pairs:
        place = place_in_orbit(base, k)
        steps = place - firsts[shifted(base, k, -place)]
        if base.linear or steps > _FARTHEST or (steps and not _are_nonzero(base, steps, run, summer)):
            steps = 0
        orbits[first := shifted(base, k, -steps)] += exponent
        ends += (
            (substitute(first, {k: high + 1 + j}) / substitute(first, {k: low + j})) ** exponent for j in range(steps)
        )
    closed = (_of_one_factor(base, run, summer) ** exponent for base, exponent in orbits.items() if exponent)
    total = summer.take(Regular(run.outer).derived(multiply(*ends, *closed), {}))
    return summer.derivation(total, Added(Product(f, k, low, high)))


def _has_gammas(f: Formula, k: str) -> bool:
    """Whether it is a product of several, of which some may differ by rational functions."""
    bases = [as_power(x)[0] for x in factors_of(f)[1] if k in x.names]
    return sum(is_call(x, fn.gamma) for x in bases) > 1 and not any(isinstance(x, Add) for x in bases)


def _are_nonzero(base: Formula, steps: int, run: Run, regular: Regular) -> bool:
    """Whether a factor has values that are not 0 at so many places before the run. That is then relied on."""
    trial = Regular(run.outer)
    try:
        for j in range(1, steps + 1):
            trial.require_nonzero(trial.written(base, {run.name: run.ends[0] - j}))
    except Singular:
        return False
    regular.take(trial.derivation(ZERO))
    return True


def _of_one_factor(f: Formula, run: Run, summer: Summer) -> Formula:
    k, (low, high) = run.name, run.ends
    found = in_risings(Product(f, k, low, high))
    if isinstance(found, Product) and isinstance(f, Pow) and k not in f.base.names and f.base:
        if not run.outer.nonnegative(high - low):
            return ONE
        if not has_sum((exponent := summer.engine.over_run(f.exponent, run)).value):
            return f.base ** summer.take(exponent)
    return found

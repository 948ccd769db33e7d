"""Which of the claims that a derivation has relied on need to be stated."""

from collections.abc import Iterable, Iterator, Sequence

from ..arith import polynomials
from ..errors import UndecidedError
from ..formulas import (
    ZERO,
    Formula,
    Fraction,
    Leaf,
    Number,
    Point,
    denominator,
    factorization,
    fresh_name,
    is_call,
    is_integral,
    numerator,
    powers_in,
    replaced,
    shifted,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ._cells import Cell
from ._conditions import NO_ZERO, Condition, Kind
from ._q_zeros import excludes_roots_of_unity, is_shift, is_small
from ._scopes import Scope, slope

_NEAR = 8  # a proviso that is not seen to follow from another is only stated needlessly


def _has_one_sign(p: Formula, lowest: Point, strict: frozenset[str]) -> bool:
    """Whether a polynomial is not 0 where some variables are at least ``lowest``, and those in ``strict`` above."""
    moved = substitute(p, {name: symbol(name) + low for name, low in lowest.items()})
    if not isinstance(moved, Fraction) or not moved.frac.den.is_one():
        return isinstance(moved, Number) and bool(moved)
    terms = [({x: e for x, e in zip(moved.variables, es, strict=True) if e}, c) for es, c in moved.frac.num.terms()]
    alike = len({c > 0 for _, c in terms}) == 1
    signed = all(x in lowest or e % 2 == 0 for powers, _ in terms for x, e in powers.items())
    return alike and signed and any(strict.issuperset(powers) for powers, _ in terms)


class Facts:
    """Lower bounds for the integers of a scope, and for the variables that the user has bounded."""

    def __init__(self, scope: Scope, assumed: Sequence[Condition] = ()) -> None:
        bounds = {name: scope.maximum(-symbol(name)) for name in scope.integers}
        self._integers, self._assumed = scope.integers, assumed
        self._lowest: Point = {name: -bound for name, bound in bounds.items() if bound is not None}
        self._strict: frozenset[str] = frozenset()
        self._mirror: Point = {}  # for the variables that are bounded only from above
        limits = [
            c for c in assumed if c.kind in (Kind.POSITIVE, Kind.NONNEGATIVE) and c.f.linear and len(c.names) == 1
        ]
        for kind, f, _ in sorted(limits, key=lambda c: slope(c.f, *c.names).value < 0):
            (name,) = f.names
            if (step := slope(f, name).value) < 0:
                if name in self._lowest:
                    continue
                self._mirror[name] = -symbol(name)
            self._lowest[name] = -substitute(f, {name: ZERO}) / abs(step)
            self._strict = self._strict | {name} if kind == Kind.POSITIVE else self._strict - {name}

    def is_positive(self, f: Formula) -> bool:
        if isinstance(f, Fraction) and not f.frac.den.is_one():
            return self.is_positive(numerator(f) * denominator(f))
        f = substitute(f, self._mirror)
        if not f.names <= set(self._lowest) or not _has_one_sign(f, self._lowest, self._strict):
            return False
        at = substitute(f, {name: low + 1 for name, low in self._lowest.items()})
        return isinstance(at, Number) and bool(at.value > 0)

    def has_negative_real_part(self, f: Formula) -> bool:
        def plain(x: Formula) -> Formula | None:
            if is_call(x, fn.absolute):
                return next((y for y in (x.parts[0], -x.parts[0]) if self.is_positive(y)), None)
            return x.parts[0] if is_call(x, fn.real) and x.names <= set(self._lowest) else None

        return self.is_positive(-replaced(f, plain))

    def prove(self, condition: Condition) -> bool:
        kind, f, index = condition
        if condition.truth() or condition in self._assumed:
            return True
        if kind in (Kind.REGULAR, Kind.CONVERGENT):
            return self.is_positive(f)
        if kind not in (Kind.NONZERO, *NO_ZERO) or not isinstance(f, Leaf):
            return False
        if index in self._lowest:  # a variable of that name is not meant
            fresh = fresh_name(index, f.names.union(self._lowest))
            return self.prove(Condition(kind, substitute(f, {index: symbol(fresh)}), fresh))
        lowest = self._lowest | ({index: ZERO} if kind == Kind.NO_NATURAL_ZERO else {})
        integers = self._integers | {index}
        real = integers | set(lowest)
        return all(
            (p.names <= real and _has_one_sign(substitute(p, self._mirror), lowest, self._strict))
            or (
                p.names <= integers
                and ((len(p.names) == 1 and not p.linear) or polynomials.has_no_modular_zero(p.frac.num))
            )
            for p, exponent in factorization(f)[1]
            if exponent > 0
        )


def open_provisos(relied: Sequence[Condition], scope: Scope, assumed: Sequence[Condition] = ()) -> list[Condition]:
    """Those of the claims that a derivation has relied on which are not proved in its scope."""
    if not relied:
        return []
    facts, found = Facts(scope, assumed), list[Condition]()
    for condition in dict.fromkeys(relied):
        if facts.prove(condition):
            continue
        generic = sorted(condition.names - scope.integers)
        if condition.kind == Kind.REGULAR:
            found += [condition._replace(index=name) for name in generic]
        elif condition.kind != Kind.OPEN:
            found.append(condition)
        elif generic:
            found += [Condition(Kind.GENERIC, symbol(name)) for name in generic]
        else:
            raise UndecidedError(f"cannot decide whether the denominator factor {condition.f} vanishes in the range")
    return found


def _places(strong: Condition, weak: Condition) -> Iterator[Formula]:
    """The s for which the weak polynomial is the strong one, at the index s or shifted by s."""
    assert isinstance(strong.f, Leaf) and isinstance(weak.f, Leaf)
    j, powers = strong.index, powers_in(strong.f, strong.index)
    degree = max(powers)
    if weak.kind == Kind.NONZERO:
        yield from (Number(s) for s in range(_NEAR) if _proportional(substitute(strong.f, {j: Number(s)}), weak.f))
        if strong.f.linear and weak.f.linear:
            scales = (slope(strong.f, x) / slope(weak.f, x) for x in strong.names & weak.names)
            yield from ((weak.f * scale - powers.get(0, ZERO)) / powers[1] for scale in scales)
        return
    for sign in (1, -1) if strong.kind == Kind.NO_INTEGER_ZERO else (1,):
        f = substitute(weak.f, {weak.index: sign * symbol(j)})
        assert isinstance(f, Leaf)
        if max(others := powers_in(f, j)) == degree:
            gap = (
                others.get(degree - 1, ZERO) / others[degree] - powers.get(degree - 1, ZERO) / powers[degree]
            ) / degree
            if is_integral(gap) and _proportional(shifted(strong.f, j, gap), f):
                yield gap


def _proportional(f: Formula, g: Formula) -> bool:
    return isinstance(f / g, Number) and bool(f)


def needed(provisos: Iterable[Condition], cells: Sequence[Cell]) -> list[Condition]:
    """Without those that follow from another on all the cells."""

    def implies(strong: Condition, weak: Condition) -> bool:
        if excludes_roots_of_unity(strong, weak) or is_shift(strong, weak):
            return True
        if strong.kind not in NO_ZERO or weak.kind not in (Kind.NONZERO, Kind.NO_NATURAL_ZERO, strong.kind):
            return False
        if not isinstance(strong.f, Leaf) or not isinstance(weak.f, Leaf) or strong.index not in strong.f.names:
            return False
        return any(
            all(
                c.is_form(x := c.of(s)) and is_integral(x) and (strong.kind == Kind.NO_INTEGER_ZERO or c.known(x))
                for c in cells
            )
            for s in _places(strong, weak)
        )

    kept: list[Condition] = []
    for condition in dict.fromkeys(provisos):
        if not any(implies(other, condition) for other in kept):
            kept = [other for other in kept if not implies(condition, other)] + [condition]
    return [condition for condition in kept if not is_small(condition, kept)]


def stated(conditions: Sequence[Condition]) -> list[Condition]:
    """Those to print: that a variable is generic says it all."""
    generic = [c.index or str(c.f) for c in conditions if c.kind in (Kind.REGULAR, Kind.GENERIC)]
    implied = (Kind.REGULAR, Kind.GENERIC, Kind.NONZERO, *NO_ZERO)
    shown = [c for c in conditions if c.kind not in implied or c.names.isdisjoint(generic)]
    return shown + [Condition(Kind.GENERIC, symbol(name)) for name in sorted(set(generic))]

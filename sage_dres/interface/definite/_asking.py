"""A sum as the user gives it: a summand with ranges and assumptions, and the ring that it came from."""

from __future__ import annotations

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from sage.structure.element import parent

from ..._startup import require_main_thread
from ...arith import Tower, is_tower, tower_of
from ...formulas import (
    Formula,
    Ranged,
    Sum,
    formula_of,
    generators_of,
    is_formula,
    is_infinite,
    read,
    read_relations,
    substitute,
    symbol_assumptions,
)
from .._deferred import regions, sums
from ..results._sequences import sequences_of
from ..results._summands import names_of, native_ring, require_finite, variable_list

SageRing = Any


class Setting(NamedTuple):
    """``home`` is the parent of the summand, if that was a fraction or a term. ``variables`` may be given values."""

    home: SageRing = None
    variables: tuple[str, ...] = ()
    summed: tuple[str, ...] = ()
    kinds: tuple[tuple[str, dict[str, bool]], ...] = ()  # what SymPy's symbols assumed, so that they come back

    @staticmethod
    def of(summand: Any) -> Setting:
        if isinstance(known := getattr(summand, "_setting", None), Setting):
            return known._replace(summed=())
        home = None if is_formula(summand) else parent(summand)
        setting = Setting(home if hasattr(home, "from_ratio") or is_tower(native_ring(home)) else None)
        return setting._replace(variables=setting.tower.names) if setting.tower else setting

    @property
    def has_terms(self) -> bool:
        return hasattr(self.home, "from_ratio")

    @property
    def tower(self) -> Tower | None:
        if self.home is None:
            return None
        return tower_of(self.home.base_ring() if self.has_terms else native_ring(self.home))

    def symbols(self) -> dict[str, Any]:
        import sympy

        return {name: sympy.Symbol(name, **facts) for name, facts in self.kinds}

    def including(self, names: frozenset[str]) -> Setting:
        return self._replace(variables=(*self.variables, *sorted(names.difference(self.variables))))

    def read(self, value: Any) -> Formula:
        """Text may name the generator of the number field."""
        generators = generators_of(self.tower.ring) if self.tower and is_formula(value) else {}
        numbers = {x: formula_of(g) for x, g in generators.items() if x not in self.variables}
        return substitute(read(value, (*self.variables, *numbers)), numbers)


def box_of(x: Any, a: Any, b: Any) -> list[tuple[Any, Any, Any]]:
    """The ranges, each a variable or ``None`` with two bounds."""
    if a is None and b is None and isinstance(x, Mapping):
        for name, pair in x.items():
            if not isinstance(pair, (list, tuple)) or len(pair) != 2:
                raise TypeError(f"the range of {name} must be a pair (lower bound, upper bound), not {pair}")
        return [(name, *pair) for name, pair in x.items()]
    if a is None and b is None and isinstance(x, (list, tuple)) and len(x) == 3:
        return [(x[0], x[1], x[2])]
    if b is None:
        x, a, b = None, x, a
    if a is None or b is None or isinstance(a, Mapping):
        raise TypeError("expected a variable with two bounds, or a dictionary of bounds")
    return [(x, a, b)]


def _indices(summand: Any, variables: list[Any], setting: Setting) -> list[str]:
    if variables != [None]:
        if setting.tower and not hasattr(summand, "_setting"):
            return list(setting.tower.several_names(variables))
        names = names_of(x for variable in variables for x in variable_list(variable))
        if len(set(names)) != len(variables):
            raise ValueError(f"expected one variable for each range, each only once, not {', '.join(names)}")
        return names
    if setting.tower:
        return [setting.tower.one_name(None)]
    if len(names := sorted(read(summand).names)) != 1:
        raise ValueError(f"ambiguous variable: say which one to sum over; the summand has {', '.join(names) or 'none'}")
    return names


def _bound(value: Any, index: str, setting: Setting) -> Formula:
    bound = setting.read(value)
    if index in bound.names:
        raise ValueError(f"the bound {bound} involves {index}, which is summed over")
    if not bound.names and not is_infinite(bound) and bound.linear is None and not bound.parts:
        raise ValueError(f"the bound {bound} is not an integer, infinite, or integer-linear in the other variables")
    return bound


def _nested(body: Formula, ranges: dict[str, tuple[Formula, Formula]]) -> Formula:
    """A variable goes outside those whose bounds have it. Otherwise the first is the outermost."""
    needs = {k: [x for x in ranges if x in low.names | high.names] for k, (low, high) in ranges.items()}
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        raise ValueError(f"the bounds of {' and '.join(error.args[1][1:])} involve each other") from None
    for k in reversed(order):
        body = Sum(body, k, *ranges[k])
    return body


def assumptions_on(
    f: Formula, names: frozenset[str], assuming: Any, sources: Any, setting: Setting
) -> list[regions.Condition]:
    """Those that are stated, and those that the symbols in the sources carry."""
    stated = list(sums.conditions_from(read_relations(assuming, setting.including(names).variables)))
    if strangers := sorted(frozenset().union(*(c.names for c in stated)) - names):
        reason = "is summed over" if strangers[0] in _summed(f) else "is not in the sum"
        raise ValueError(f"{strangers[0]} {reason}, so nothing can be assumed of it")
    ambient = sums.conditions_from(symbol_assumptions(sources))
    natural = sums.bound_names(f)
    ambient = (c for c in ambient if c.names <= names and not (c.kind == regions.Kind.INTEGER and str(c.f) in natural))
    return [*stated, *ambient]


def asked(
    summand: Any, box: list[tuple[Any, Any, Any]] | None, assuming: Any, sequences: Any = None, also: Any = ()
) -> tuple[sums.Question, Setting]:
    """Without a box, the summand has its sums in it. ``also`` names variables that may not occur."""
    require_main_thread()
    setting = Setting.of(summand)
    indices = _indices(summand, [x for x, _, _ in box], setting) if box else []
    setting = setting.including(frozenset([*indices, *also]))
    inherited = getattr(summand, "_question", None)
    if not isinstance(inherited, sums.Question):
        inherited = sums.Question(read(summand, setting.variables, sequences_of(sequences)))
    require_finite(inherited.formula)
    setting = setting.including(inherited.formula.names)
    ranges = {
        k: (_bound(a, k, setting), _bound(b, k, setting)) for k, (_, a, b) in zip(indices, box or (), strict=True)
    }
    f = _nested(inherited.formula, ranges)
    if box is None and not any(isinstance(x, Ranged) for x in f.walk()):
        raise TypeError(f"{f} has no sum in it: give a variable with two bounds, or a dictionary of bounds")
    names, required = f.names.union(also), list(inherited.required)
    for k, ends in reversed(ranges.items()):
        kept = [c for c in required if k not in c.names]
        if any(c.at({k: x}).truth() is False for c in required if c not in kept for x in ends):
            claims = ", ".join(regions.describe(c) for c in required if c not in kept)
            raise ValueError(f"cannot sum this formula there: it holds only for {claims}")
        required = kept + [
            c.at({k: x})
            for c in required
            if k in c.names and c.kind != regions.Kind.INTEGER
            for x in ends
            if not is_infinite(x)
        ]
    stated = assumptions_on(f, names, assuming, [summand, box or ()], setting)
    assumed = [*(c for c in inherited.assumed if c.names <= names), *stated]
    given = [summand, *(x for side in box or () for x in side)]
    kinds = {str(s): dict(s.assumptions0) for x in given for s in getattr(x, "free_symbols", ())}
    question = sums.Question(f, (), tuple(c for c in required if not c.truth())).assuming(assumed)
    return question, setting.including(names)._replace(summed=_summed(f), kinds=setting.kinds + tuple(kinds.items()))


def _summed(f: Formula) -> tuple[str, ...]:
    return tuple(dict.fromkeys(x.index for x in f.walk() if isinstance(x, Ranged) and x.index not in f.names))

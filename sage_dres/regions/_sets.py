"""Sets of integer points, in isl."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import Any

from .._startup import imported_whole
from ..arith import rational
from ..formulas import Formula, Number, form_denominator, linear_form
from ._conditions import Condition, Kind

# It loads during the first sum. If that is interrupted, a second attempt to load it aborts the process.
islpy = imported_whole("islpy")

IntegerSet = Any  # a BasicSet of isl
_SET, _DIV = islpy.dim_type.set, islpy.dim_type.div


def _cleared(form: Formula, names: Sequence[str]) -> tuple[str, int]:
    """The text of a multiple of a form that has integer coefficients, and the multiplier."""
    assert form.linear is not None
    slopes, constant = form.linear
    scale = form_denominator(form)
    terms = (f"{(c * scale).p}*x{names.index(name)}" for name, c in slopes.items())
    return " + ".join([*terms, str((constant * scale).p)]), scale


def _space(names: Sequence[str]) -> str:
    return f"[{', '.join(f'x{i}' for i in range(len(names)))}]"


# isl takes longer to read a small set than to work with it, and never changes one.
_parsed, _affine = lru_cache(maxsize=2048)(islpy.Set), lru_cache(maxsize=512)(islpy.Aff)


def integer_set(conditions: Iterable[Condition], names: Sequence[str]) -> IntegerSet:
    claims = []
    for kind, form, _ in conditions:
        text, scale = _cleared(form, names)
        claims.append(
            {Kind.NONNEGATIVE: f"{text} >= 0", Kind.ZERO: f"{text} = 0", Kind.INTEGER: f"({text}) mod {scale} = 0"}[
                kind
            ]
        )
    return _parsed(f"{{{_space(names)} : {' and '.join(claims) or 'true'}}}")


def largest_value(points: IntegerSet, form: Formula, names: Sequence[str]) -> Number | None:
    """Over a set that is not empty; ``None`` if there is none."""
    text, scale = _cleared(form, names)
    found = points.max_val(_affine(f"{{{_space(names)} -> [{text}]}}"))
    return None if found.is_infty() else Number(rational(int(found.to_str()), scale))


def _integer(value: Any) -> int:
    return int(value.to_str())


def conditions_of(points: IntegerSet, names: Sequence[str]) -> list[Condition] | None:
    """A basic set as inequalities, equations and congruences; ``None`` if it needs more."""
    found = []
    for constraint in points.get_constraints():
        slopes = {name: rational(_integer(constraint.get_coefficient_val(_SET, i))) for i, name in enumerate(names)}
        form = linear_form(slopes, rational(_integer(constraint.get_constant_val())))
        moduli = [_integer(constraint.get_coefficient_val(_DIV, i)) for i in range(points.dim(_DIV))]
        if not any(moduli):
            found.append(Condition(Kind.ZERO if constraint.is_equality() else Kind.NONNEGATIVE, form))
        elif constraint.is_equality() and sum(map(bool, moduli)) == 1:
            found.append(Condition(Kind.INTEGER, form / sum(moduli)))
    return found if not points.dim(_DIV) or integer_set(found, names).is_equal(points.to_set()) else None


def _in_order(conditions: Iterable[Condition], names: Sequence[str]) -> tuple[Condition, ...]:
    """Lower bounds come before upper ones, and claims about one variable before the others."""

    def rank(c: Condition) -> tuple:
        assert c.f.linear is not None
        return c.kind == Kind.INTEGER, len(c.names), sorted(map(names.index, c.names)), -sum(c.f.linear[0].values())

    return tuple(sorted(conditions, key=rank))


def _congruences(region: Iterable[Condition]) -> list[Condition]:
    return [c for c in region if c.kind == Kind.INTEGER]


def _polyhedron(region: Iterable[Condition], names: Sequence[str]) -> IntegerSet:
    return integer_set((c for c in region if c.kind != Kind.INTEGER), names)


def _by_class(regions: Sequence[Sequence[Condition]], names: Sequence[str]) -> dict[tuple, list]:
    """The regions by their congruences. One that has fewer, as a point does, joins the first class that it lies in."""
    classes = {own: integer_set(own, names) for region in regions if (own := tuple(_congruences(region)))}
    found = defaultdict(list)
    for region in regions:
        points = integer_set(region, names)
        found[next((own for own, x in classes.items() if points.is_subset(x)), ())].append(region)
    return found


def united(
    regions: Sequence[Sequence[Condition]], names: Sequence[str], shared: Sequence[Condition] = ()
) -> list[tuple[Condition, ...]]:
    """
    The union of disjoint regions, as few disjoint regions without redundant conditions. The widest is first.

    The ``shared`` congruences hold on all of them.
    """
    whole = union = reduce(or_, (integer_set(region, names) for region in regions))
    if len(regions) > 1:
        # isl can take minutes to simplify a union of residue classes, so only their inequalities go to it.
        relaxed = reduce(or_, (_polyhedron(region, names) for region in regions))
        whole = relaxed.polyhedral_hull().to_set() & integer_set(shared, names)
    if whole is union or whole.is_subset(union):
        parts = [] if whole.is_empty() else whole.get_basic_sets()
    elif any(map(_congruences, regions)):
        if 1 < len(classes := _by_class(regions, names)) < len(regions):
            return [part for own, members in classes.items() for part in united(members, names, own)]
        parts = [part for region in regions for part in integer_set(region, names).get_basic_sets()]
    else:
        parts = union.coalesce().make_disjoint().get_basic_sets()
    found = [conditions_of(part.detect_equalities().remove_redundancies(), names) for part in parts]
    ordered = [_in_order(region or (), names) for region in (regions if None in found else found)]
    return sorted(ordered, key=lambda region: -width(region, names)) if len(ordered) > 1 else ordered


def _cone(region: Iterable[Condition], names: Sequence[str]) -> IntegerSet:
    """The directions in which a region is unbounded."""
    return _polyhedron((c._replace(f=c.f - c.f.linear[1]) for c in region if c.f.linear), names)


def width(region: Iterable[Condition], names: Sequence[str]) -> int:
    """The number of independent directions in which a region is unbounded."""
    return len(names) - len(conditions_of(_cone(region, names).affine_hull().remove_divs(), names) or ())


def interleaved(regions: Sequence[Sequence[Condition]]) -> list[int]:
    """The places of the first region, and of one for each other residue class that reaches as far as it does."""
    names = sorted(frozenset().union(*(c.names for region in regions for c in region)))
    found, cone, taken = [0], _cone(regions[0], names), integer_set(_congruences(regions[0]), names)
    for i, region in enumerate(regions):
        residues = integer_set(_congruences(region), names)
        is_near = not _polyhedron([*regions[0], *region], names).is_empty()
        if residues.is_disjoint(taken) and cone.is_subset(_cone(region, names)) and is_near:
            found, taken = [*found, i], taken.union(residues)
    return found

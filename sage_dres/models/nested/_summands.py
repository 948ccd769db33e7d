"""
Polynomials in harmonic numbers and nested sums, with hypergeometric coefficients, as a class of summands.

Identities hold where no part has a pole and no range of a sum is reversed. An empty range is not reversed.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache

from ...algebra import Element
from ...formulas import ZERO, Formula, Sum, add, fresh_name, is_call, is_integral, replaced, substitute, symbol
from ...formulas import functions as fn
from ...formulas.functions import lucas_pair_of
from ..collecting import collected
from ..generators import LONGEST_MOVE, Outside, is_sum, regular_from, strictly_at
from ..lucas import linearized
from ..terms import SummandClass, Telescoped
from ._towers import NestedSums


def with_plain_sums(f: Formula, integers: Collection[str]) -> Formula:
    """
    The formula with each sum in as few and as shallow sums as possible, and with psi in harmonic numbers if it has any.
    """
    if not any(map(is_sum, f.walk())):
        return f

    def image(node: Formula) -> Formula | None:
        return _plain_sum(node, frozenset(node.names.intersection(integers))) if isinstance(node, Sum) else None

    f = replaced(f, image)
    has_harmonic = any(is_call(node, fn.harmonic) for node in f.walk())
    return replaced(f, lambda node: _psi_as_harmonic(node) if has_harmonic or not node.names else None)


def _psi_as_harmonic(node: Formula) -> Formula | None:
    if not is_call(node, fn.psi):
        return None
    *order, x = node.parts
    m = order[0].as_integer() if order else 0
    if m is None or m < 0 or (not x.names and (x.as_integer() or 0) <= 0):
        return None
    limit = fn.zeta(m + 1) if m else fn.EULER_GAMMA
    return (-1) ** m * fn.factorial(m) * (fn.harmonic(x - 1, m + 1) - limit)


@lru_cache(maxsize=1024)
def _plain_sum(node: Sum, integers: frozenset[str]) -> Formula:
    t, low, high = fresh_name("t", node.names), node.low, node.high
    if not is_integral(low) or not is_integral(high):
        return node
    body = substitute(node.body, {node.index: symbol(t)})
    if (found := _adjoined(body, t, integers | low.names | high.names, low)) is None:
        return node
    tower, g = found
    before, after = tower.formula(g), tower.formula(tower.ring.sigma(g))
    first, start = low.as_integer(), regular_from(before, t)
    skipped = 0 if first is None or start is None else max(start - first, 0)
    if skipped > LONGEST_MOVE:
        return node
    parts = [strictly_at(body, t, low + i) for i in range(skipped)]
    parts += [strictly_at(after, t, high), strictly_at(-before, t, low + skipped)]
    if any(part is None for part in parts):
        return node
    total = add(*filter(None, parts))
    is_definite = any(isinstance(x, Sum) and (x.body.names - {x.index}) & x.high.names for x in total.walk())
    return node if is_definite else total


def _adjoined(f: Formula, k: str, integers: Iterable[str], near: Formula) -> tuple[NestedSums, Element] | None:
    integers = {k, *integers}
    f = with_plain_sums(f, integers)
    if any(lucas_pair_of(x) and k in x.names for x in f.walk()):  # they may cancel
        f = collected(linearized(f, [k]), integers)
    try:
        tower = NestedSums([f], [k], integers, near)
        return tower, tower.ring.adjoin(tower.element(f))
    except Outside:
        return None


def nested_antidifference(f: Formula, k: str, integers: Iterable[str] = (), near: Formula = ZERO) -> Formula | None:
    """
    A g with g(k + 1) - g(k) = f, in as few and as shallow new sums as possible; ``None`` if f is not of this class.

    A harmonic number whose argument holds other integers is chosen so as to be finite at k = ``near``.
    """
    found = _adjoined(f, k, integers, near)
    return found and found[0].formula(found[1])


class Nested(SummandClass):
    def decompose(self, f: Formula, k: str, integers: Sequence[str]) -> tuple[Formula, Formula] | None:
        g = nested_antidifference(f, k, integers)
        return None if g is None else (g, ZERO)

    def telescope(self, f: Formula, k: str, n: str, integers: Sequence[str]) -> Telescoped | None:
        f = with_plain_sums(f, {k, n, *integers})
        try:
            tower = NestedSums([f], [k, n], integers)
            element = tower.element(f)
            tower.derive_shifts()
        except Outside:
            return None
        return tower.telescoped(tower.ring, element)

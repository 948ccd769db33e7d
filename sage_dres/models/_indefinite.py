"""
Whether a formula is a difference within its own class, and its telescoper. Each "no" says if it is proved.

A summand such as (k/2)! or floor(k/3) is in a class only on each residue class of k. It is a difference exactly when
its sums over whole periods are.
"""

from collections.abc import Sequence

from ..algebra.hypergeometric import antidifference, sum_decomposition
from ..formulas import ZERO, Formula, Fraction, add, denominator, is_call, shifted, substitute, symbol
from ..formulas import functions as fn
from ._classes import decompose, telescope
from ._decisions import Decision, decided
from ._relations import normal_form
from ._shifted import shifted_together
from ._vanishing import vanishes
from .q import QHypergeometric, q_model
from .terms import GAMMAS, Model, Telescoped, has_lone_pole, on_residues, period


def indefinite(f: Formula, k: str, minimal: bool = False) -> Decision | None:
    """``None`` for a summand in no class. With ``minimal``, a hypergeometric remainder is as small as can be."""
    found = _in_a_class(f, k, minimal)
    if found is None or not found.is_proved:
        g, rest = shifted_together(f, k)
        other = Decision(ZERO, ZERO, True) if not rest else _in_a_class(rest, k, minimal) if g else None
        if other and not other.r:
            return other._replace(g=g + other.g)
    return found or _by_periods(f, k)


def has_harmonic(f: Formula, k: str) -> bool:
    """Then it is not worth a ``Model``, which would multiply out each power of harmonic(k + 1)."""
    return any(is_call(x, fn.harmonic) and k in x.names for x in f.walk())


def _in_a_class(f: Formula, k: str, minimal: bool) -> Decision | None:
    if has_harmonic(f, k) and (found := decided(f, k)):
        return found._replace(g=normal_form(found.g, [k], shortest=True))
    model = Model([f], [k])
    if model.is_hypergeometric(k):
        total, name = model.sums[0], model.name(k)
        g, failures = antidifference(total, name)
        if not failures:
            return Decision(model.factored(g.shown()), ZERO, True)
        g, rest = sum_decomposition(total, name) if minimal else (g, total - g.shift(name, 1) + g)
        is_proved = model.is_faithful() or has_lone_pole(model, sum_decomposition(total, name)[1].terms, k)
        return Decision(model.factored(g.shown()), model.factored(rest.shown()), is_proved)
    if pair := QHypergeometric().decompose(f, k, (), minimal):
        terms = q_model([f], [k])
        return Decision(*pair, not pair[1] or (terms is not None and terms.is_faithful()))
    if found := decided(f, k):
        return found._replace(g=normal_form(found.g, [k], shortest=True))
    pair = decompose(f, k)
    return pair and Decision(*pair, not pair[1])


def interlaced(parts: Sequence[Formula], k: str) -> Formula:
    """The formula whose value at m k + r is that of part r at k, where m is the number of parts."""
    m, index = len(parts), symbol(k)
    smooth = [substitute(part, {k: (index - r) / m}) for r, part in enumerate(parts)]
    if all(vanishes(substitute(smooth[0], {k: m * index + r}) - x, [k]) for r, x in enumerate(parts)):
        return smooth[0]
    if any(isinstance(x, Fraction) and k in denominator(x).names for part in parts for x in part.walk()):
        smooth = [substitute(part, {k: fn.floor(index / m)}) for part in parts]  # no poles on the other classes
    if m == 2 and not any(is_call(x, *GAMMAS, fn.floor) for part in smooth for x in part.walk()):
        return normal_form((smooth[0] + smooth[1] + (-1) ** index * (smooth[0] - smooth[1])) / 2, [k], shortest=True)
    if m == 2:
        chosen = [(1 + (-1) ** index) / 2, (1 - (-1) ** index) / 2]
    else:
        chosen = [fn.floor((index - r) / m) - fn.floor((index - r - 1) / m) for r in range(m)]
    return add(*(x * part for x, part in zip(chosen, smooth, strict=True)))


def _by_periods(f: Formula, k: str) -> Decision | None:
    parts = on_residues(f, [k])
    if parts == [f] or (found := _in_a_class(add(*parts), k, False)) is None:
        return None
    rest = interlaced([*[ZERO] * (len(parts) - 1), found.r], k)
    return Decision(_from_periods(found.g, parts, k), rest, found.is_proved)


def _from_periods(g: Formula, parts: Sequence[Formula], k: str) -> Formula:
    """The antidifference of a summand, from its parts on the residue classes and the antidifference of their sum."""
    return interlaced([normal_form(add(g, *parts[:r]), [k], shortest=True) for r in range(len(parts))], k)


def any_telescoper(f: Formula, k: str, n: str) -> Telescoped | None:
    """As ``telescope``, and for summands with periods. With a period p in n, the operator is one in the shift by p."""
    if (found := telescope(f, k, n)) is not None:
        return found
    p, parts = period(f, n), on_residues(on_residues(f, [n])[0], [k])
    if parts == [f] or (found := telescope(add(*parts), k, n)) is None:
        return None
    point = {n: symbol(n) / p}
    g = substitute(_from_periods(found.certificate, [*map(found.operator, parts)], k), point)
    operator = found.operator.map(lambda c: substitute(c, point)).spread(p)
    # It was found for the multiples of p, and need not hold between them.
    return Telescoped(operator, g) if p == 1 or vanishes(operator(f) + g - shifted(g, k, 1), [n, k]) else None
